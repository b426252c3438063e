package dev.switchback.method.integer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.CaseFile;
import dev.switchback.Solves;
import dev.switchback.method.Status;
import dev.switchback.problem.ProblemException;
import dev.switchback.solve.Result;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntegerCasesTest {
  @TestFactory
  Stream<DynamicTest> cases() {
    return CaseFile.tests("integers.json");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a bound that division left inexact | 3     | variable n integer <= 0.3 / 0.1; maximize n
          costs far below HiGHS's tolerance  | 14e-9 | variable n[2] integer >= 0; maximize [5e-9, 4e-9] @ n; subject to [4, 3] @ n <= 11
          a row far below it                 | 14    | variable n[2] integer >= 0; maximize [5, 4] @ n; subject to [4e-10, 3e-10] @ n <= 11e-10
          a variable far below it            | 0.5   | variable x >= 0; variable z binary; maximize 1e8 * x - 0.5 * z; subject to x <= 1e-8 * z
          an exact fit without bounds        | 0     | variable n[2] integer; minimize sum_squares(n - [3, -70])
          an optimum of 0 by cancellation    | 0     | variable n integer; minimize n ^ 2 - n
          no objective                       | 0     | variable n[2] integer >= 0; subject to [6, 10] @ n == 28
          a total that is no simplex         | 34    | variable n[3] integer >= 0; minimize sum_squares(n); subject to sum(n) == 10
          a perspective that is switched off | 7     | variable x[2]; variable z[2] binary; minimize quad_over_lin(x[0], z[0]) + quad_over_lin(x[1], z[1]) + [3, 4] @ z; subject to sum(x) == 2; abs(x) <= 2 * z
          a matrix function                  | 2     | variable n integer; minimize lambda_max([[0.6, 1.2], [1.2, 0.6]] + (n - 0.5) * [[1, 0], [0, -1]]) + 0.1
          priorities                         | 3     | variable n[2] integer >= 0; maximize sum(n); maximize n[0]; subject to [4, 3] @ n <= 11
          a ratio                            | 1.5   | variable n integer >= 0, <= 9; maximize minimum(3 * n, 7) / (n + 2)
          the new words as names             | 2     | variable integer integer >= 1.5; variable binary >= 0; minimize integer + binary
          """)
  void solves(String name, double optimum, String model) {
    Result result = Solves.model(model);
    assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, within(optimum == 0 ? 1e-9 : 1e-5 * optimum));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          UNBOUNDED  | true  | variable n[2] integer; maximize n[0]; subject to 2 * n[0] == 3 * n[1] + 1
          UNBOUNDED  | true  | variable n[2] integer; maximize n[0]; subject to square(n[1] - 0.5) <= n[0]
          INFEASIBLE | false | variable n integer; variable x; maximize x; subject to odd: 2 * n == 1
          INFEASIBLE | false | variable n integer >= 0.2, <= 0.8; minimize n
          INFEASIBLE | false | variable n[2] integer; subject to norm2(n - 0.5) <= 0.6
          INFEASIBLE | true  | variable z[2] binary; subject to many: sum(z) >= 3
          """)
  void saysWhoseWordAnEndingIs(Status status, boolean checked, String model) {
    Result result = Solves.model(model);
    assertThat(result.status()).as("%s", result.warnings()).isEqualTo(status);
    if (status == Status.INFEASIBLE) {
      assertThat(result.certificate().checked()).isEqualTo(checked);
      assertThat(result.conflict().isEmpty()).isNotEqualTo(checked);
    } else {
      assertThat(result.x()[0]).isEqualTo(Math.rint(result.x()[0]));
    }
  }

  /** Wagner and Whitin's example of 1958, whose least cost is 864. */
  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e7, 1e9, 1e14})
  void lotSizesDoNotDependOnTheM(double m) {
    Result result =
        Solves.solve(
            Map.of(
                "model",
                "variable make[12] >= 0; variable run[12] binary; variable stock[12] >= 0; minimize setup @ run + sum(stock); subject to stock == cumsum(make - demand); make <= M * run",
                "data",
                Map.of(
                    "M", m,
                    "demand", List.of(69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56),
                    "setup", List.of(85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114))));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(864, within(1e-6));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void termsListTheirIntegersAndGetTheFixedProblemsMultipliers() {
    Result result =
        Solves.solve(
            """
            {"variables": ["crates", "loose"], "integers": ["crates"],
             "objective": [{"type": "linear", "c": [-5, -1]}],
             "constraints": [{"type": "linear", "A": [[4, 2]], "atMost": 11}],
             "domain": {"type": "box", "lower": 0}}""");
    assertThat(result.x()).containsExactly(2, 1.5);
    assertThat(result.constraints().get(0).multipliers()).containsExactly(0.5);
    assertThat(result.certificate().checked()).isFalse();
    assertThat(result.method().relativeGap()).isEqualTo(1e-4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          takes no integer variables | "integers": [0], "method": {"type": "switching"}, "epsilon": 0.1
          takes no integer variables | "integers": [0], "method": {"type": "level"}
          takes no integer variables | "integers": [0], "method": {"type": "interior"}
          must be a box              | "integers": [0], "domain": {"type": "simplex"}
          from 0 to 1                | "integers": [2]
          No variable is named       | "integers": ["n"]
          """)
  void refuses(String reason, String fields) {
    String request = "{\"objective\": [{\"type\": \"linear\", \"c\": [1, 2]}], " + fields + "}";
    assertThatThrownBy(() -> Solves.solve(request))
        .isInstanceOf(ProblemException.class)
        .hasMessageContaining(reason);
  }
}
