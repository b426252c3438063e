package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.method.Program;
import dev.switchback.problem.OpenProblem;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Sums of many log-sum-exps are one term. Their twin has a variable above each, and cones. */
class SoftmaxModelsTest {
  private static final int ROWS = 120;

  private final Random random = new Random(1);

  private ObjectNode data() {
    ObjectNode all = FormulaRequests.JSON.createObjectNode();
    all.putPOJO(
        "X", Stream.generate(() -> random.doubles(2, -1, 1).toArray()).limit(ROWS).toList());
    double[][] chosen = new double[ROWS][3];
    IntStream.range(0, ROWS).forEach(i -> chosen[i][random.nextInt(3)] = 1);
    all.putPOJO("Y", chosen);
    all.putPOJO("w", random.doubles(ROWS, 0.5, 2).toArray());
    all.putObject("t")
        .putObject("table")
        .putPOJO("id", IntStream.range(0, ROWS).map(i -> i % 50).toArray());
    return all;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "log_sum_exp(X @ B, axis=1)                | 120 | sum(L)",
        "log_sum_exp(X @ B + c + Y, axis=1)        | 120 | w @ L",
        "log_sum_exp((X @ B + c).T, axis=0)        | 120 | sum(L[:100]) + 2 * L[7]",
        "log_sum_exp(-2 * X @ B + c, axis=1)       | 120 | sum(L)",
        "log_sum_exp(X @ B + c[0], axis=1)         | 120 | sum(L)",
        "log_sum_exp(X @ B[:, 0] + w, by=t.id)     | 50  | sum(L)",
        "log_sum_exp(X @ B + c, by=t.id)           | 150 | sum(L)"
      })
  void theTermAgreesWithCones(String losses, int groups, String total) {
    String data = data().toString();
    String start = "variable B[2, 3]\nvariable c[3]\n";
    String goal =
        "\nminimize %s - sum(Y * (X @ B)) + sum_squares(B) + sum_squares(c - 1)".formatted(total);
    String direct = start + "let L = " + losses + goal;
    String twin = start + "variable L[%d]%s\nreshape(%s, -1) <= L".formatted(groups, goal, losses);
    try (OpenProblem opened = FormulaRequests.open(FormulaRequests.request(direct, data))) {
      Program program = opened.problem().program();
      assertThat(program.dimension()).isEqualTo(9);
      assertThat(program.constraints()).isEmpty();
    }
    double expected = FormulaRequests.optimum(twin, data).get("objective").doubleValue();
    for (String method : new String[] {"interior", "level"}) {
      ObjectNode request = FormulaRequests.request(direct, data);
      request.putObject("method").put("type", method);
      assertThat(FormulaRequests.optimum(request).get("objective").doubleValue())
          .as(method)
          .isCloseTo(expected, within(3e-6 * Math.abs(expected)));
    }
  }

  @Test
  void aFallingMultinomialIsUnbounded() {
    String model = "variable B[2, 3]\nminimize sum(log_sum_exp(X @ B, axis=1)) - 200 * B[0, 0]";
    JsonNode result = FormulaRequests.solve(FormulaRequests.request(model, data().toString()));
    assertThat(result.get("status").asString()).isEqualTo("UNBOUNDED");
  }

  @Test
  void separatedClassesGetAWarningAndMixedOnesDoNot() {
    String model =
        """
        variable B[2, 3]
        variable c[3]
        let Z = X @ B + c
        let C = %s
        minimize sum(log_sum_exp(Z, axis=1)) - sum(C * Z)""";
    String data = data().toString();
    String apart =
        "hstack(where(X[:, 0] > 0.5, 1, 0)[:, None], where(X[:, 0] > 0.5, 0, 1)[:, None] * hstack(Y[:, :1], 1 - Y[:, :1]))";
    assertThat(
            FormulaRequests.solve(FormulaRequests.request(model.formatted(apart), data))
                .path("warnings")
                .toString())
        .contains("not attained", "B[0,0]");
    assertThat(FormulaRequests.optimum(model.formatted("Y"), data).path("warnings").toString())
        .doesNotContain("not attained");
  }
}
