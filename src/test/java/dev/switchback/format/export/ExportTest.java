package dev.switchback.format.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Solves;
import dev.switchback.method.Status;
import dev.switchback.method.conic.Allowance;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemException;
import dev.switchback.solve.Result;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest {
  private static String write(Object request, Export format) {
    try (OpenProblem problem = Solves.open(request)) {
      return format.write(problem, new Allowance(() -> false, (heap, offHeap) -> true));
    }
  }

  /** Each optimum is worked out on paper. A file that maximises comes back negated. */
  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          MPS LP CBF | -13  | variable n[2] integer >= 0; variable y <= -1; maximize [3, 2] @ n + y + 5; subject to r: 1 <= sum(n) <= 3.5
          MPS LP CBF | -2   | variable n integer; variable z binary; minimize n + z; subject to low: 2 * n >= -5
          MPS LP CBF | 4.5  | variable w[2] >= 0; minimize sum_squares(w - 2) + abs(w[0] - w[1]); subject to sum(w) == 1
          MPS LP CBF | -3   | variable x[2]; maximize 3 * x[0] - quad_form(x, [[1, 0.5], [0.5, 1]])
          MPS LP CBF | -13  | variable x[2]; maximize [3, 4] @ x; subject to norm2(x - [1, 0]) <= 2
          MPS LP CBF | 2    | variable x[2]; minimize max(x); subject to sum_squares(x - 3) <= 2
          CBF        | 1    | variable x; minimize exp(x) - x
          CBF        | -2   | variable x >= 0; minimize x ^ 3 - 3 * x
          CBF        | 3    | variable x; minimize lambda_max([[2, 1], [1, 2]] + x * [[1, 0], [0, -1]])
          """)
  void aFileReadsBackToTheSameOptimum(String formats, double optimum, String model) {
    for (String format : formats.split(" ")) {
      String file = write(Map.of("model", model), Export.valueOf(format));
      Result result = Solves.solve(Solves.convert(file));
      assertThat(result.status()).as(file).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).as(file).isCloseTo(optimum, within(1e-4));
    }
  }

  @Test
  void namesAreKeptWhereTheFormatAllows() {
    Map<String, Object> request =
        Map.of(
            "model",
            "variable ship[towns] >= 0; variable end >= 1; minimize sum(ship) + end; subject to need: ship >= 2",
            "data",
            Map.of("towns", List.of("Leeds", "São Paulo", "Sao_Paulo")));
    Result mps = Solves.solve(Solves.convert(write(request, Export.MPS)));
    assertThat(mps.variables())
        .containsExactly("ship[Leeds]", "ship[Sao_Paulo]", "ship[Sao_Paulo]#2", "end");
    assertThat(mps.constraints().get(0).name()).isEqualTo("need[Leeds]");
    Result lp = Solves.solve(Solves.convert(write(request, Export.LP)));
    assertThat(lp.variables()).startsWith("ship(Leeds)").endsWith("_end");
    assertThat(lp.objective()).isEqualTo(7).isEqualTo(mps.objective());
  }

  @ParameterizedTest
  @CsvSource({
    "variable x; minimize exp(x) - x, format=cbf",
    "variable x >= 0; minimize x; maximize -x, one plain objective"
  })
  void whatAFileCannotHoldIsRefused(String model, String remedy) {
    assertThatThrownBy(() -> write(Map.of("model", model), Export.LP))
        .isInstanceOf(ProblemException.class)
        .hasMessageContaining(remedy);
  }
}
