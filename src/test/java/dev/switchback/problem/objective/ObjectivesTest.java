package dev.switchback.problem.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.CaseFile;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Priorities and ratios, against closed forms and the enumeration of vertices. */
class ObjectivesTest {
  private static final JsonMapper JSON = JsonMapper.shared();

  private static ObjectNode request(String model) {
    return JSON.createObjectNode().put("model", model);
  }

  private static JsonNode solve(String model, String status) {
    JsonNode result = CaseFile.solve(request(model));
    assertThat(result.get("status").asString()).as("%s gives %s", model, result).isEqualTo(status);
    return result;
  }

  private static void open(ObjectNode request) {
    new ProblemReader(SizeLimits.DEFAULT)
        .read(JSON.writeValueAsBytes(request), Datasets.NONE)
        .open()
        .close();
  }

  private static void assertNear(JsonNode found, double expected, double share) {
    assertThat(found.doubleValue())
        .isCloseTo(expected, within(share * Math.max(1e-3, Math.abs(expected))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variable x >= 0; minimize (x^2 + 4) / x                                                    | 4
          variable x >= 0; maximize sqrt(x) / (x + 9)                                                | 0.16666666667
          variable x >= 1, <= 3; let r = (x + 1) / (x + 2); maximize 100 * r / 4 - 1                 | 19
          variable x >= 1, <= 3; minimize 2 - (x + 1) / (x + 2)                                      | 1.2
          variable x >= 1, <= 3; minimize (x + 1) / (-x - 2)                                         | -0.8
          variable x >= 1, <= 3; minimize (x - 5) / (x + 1)                                          | -2
          variable x >= 1, <= 3; maximize 6 / x                                                      | 6
          variable x >= 0, <= 3; minimize pos(x - 1) / (x + 1)                                       | 0
          variable x >= 0; minimize (x + 4) / sqrt(x)                                                | 4
          variable x; minimize (x + 1) / log(x); log(x) >= 0                                         | 3.5911214767
          variable x; variable y; maximize x / (x + y); x + y >= 1; x <= 2; y >= 1                   | 0.66666666667
          variable w[2]; maximize [3, 4] @ w / norm2(w); sum(w) == 1                                 | 5
          variable w[2]; maximize [-3, 4] @ w / norm2(w); sum(w) == 1                                | 5
          variable w[2] >= 0; maximize [3, 4] @ w / sqrt(w @ [[1, 0], [0, 4]] @ w); sum(w) == 1      | 3.6055512755
          variable w[2] >= 0; maximize [3e-6, 4e-6] @ w / norm2(1e-6 * w); sum(w) == 1000            | 5
          variable x >= 0; variable y >= 0; maximize x^0.3 * y^0.6 / (4 * x + 2 * y + 10)              | 0.14086111827
          variable x >= 0; maximize (sqrt(x) - 1000) / (x + 1e-3)                                    | 0.00025
          variable n integer >= 1, <= 9; minimize (n^2 + 7) / n                                      | 5.3333333333
          variable on[3] binary; maximize ([5, 7, 4] @ on - 3) / ([2, 4, 1] @ on + 1); sum(on) >= 1  | 1.625
          """)
  void aRatioIsProved(String model, double expected) {
    JsonNode result = solve(model, "OPTIMAL");
    double share = model.matches(".*(integer|binary).*") ? 1e-4 : 2e-6;
    assertNear(result.get("objective"), expected, share);
    double sign = model.contains("maximize") ? -1 : 1;
    JsonNode bound = result.get(sign < 0 ? "upperBound" : "lowerBound");
    assertNear(bound, expected, share);
    assertThat(sign * bound.doubleValue()).isLessThanOrEqualTo(sign * expected + 1e-9);
    assertThat(result.at("/certificate/scope").isString()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variable w[2] >= 0; maximize [3, 4] @ w / norm2(w); sum(w) <= 1      | OPTIMAL           | proved only where
          variable w[2] >= 0; maximize [-3, -4] @ w / norm2(w); sum(w) == 1    | ASSUMPTION_FAILED | numerator
          variable x >= 0; maximize x / (x + 1)                                | NUMERICAL_ERROR   | near 1
          variable x >= 0, <= 1; maximize (x + 1) / x                          | UNBOUNDED         | reaches 0
          variable x >= 0; variable y >= 1, <= 2; maximize x / y               | UNBOUNDED         |
          variable x >= 1; maximize x / (x + 1); c: x <= 0                     | INFEASIBLE        |
          variable x >= 0; variable y; minimize x; maximize y                  | UNBOUNDED         | before line 1 are optimal
          """)
  void whatIsNotProvedIsNotClaimed(String model, String status, @Nullable String warning) {
    assertThat(solve(model, status).get("warnings").toString())
        .contains(Objects.requireNonNullElse(warning, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variable x >= -1, <= 3; maximize (x + 2) / x         | reaches -1
          variable x; variable y >= 0; minimize (y + 1) / x    | falls without limit
          variable x >= 0; minimize (x + 1) / log(x)           | add the constraint `log(x) >= 0`
          variable x >= 1; maximize x^2 / (x + 1)              | needs a concave numerator
          variable x >= 1; minimize x / (x + 1) + x            | a whole objective
          """)
  void aRatioThatCannotBeSolvedIsRefused(String model, String remedy) {
    assertThatThrownBy(() -> open(request(model)))
        .isInstanceOf(ProblemException.class)
        .hasMessageContaining(remedy);
  }

  /** On a simplex, linear priorities end at the corner that is least in each of them in turn. */
  @Test
  void prioritiesFindTheLexicographicCorner() {
    for (int seed = 0; seed < 12; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      StringBuilder model = new StringBuilder("variable x[12] >= 0\nsum(x) == 1\n");
      int[] corners = IntStream.range(0, 12).toArray();
      double[] expected = new double[3];
      for (int k = 0; k < expected.length; k++) {
        int[] costs = random.ints(12, 1, 3 + k).toArray();
        double scale = Math.pow(10, random.nextInt(-3, 7));
        int sign = random.nextBoolean() ? 1 : -1;
        model.append(
            "%s %s * %s @ x\n"
                .formatted(sign > 0 ? "minimize" : "maximize", scale, Arrays.toString(costs)));
        int best = sign * Arrays.stream(corners).map(j -> sign * costs[j]).min().orElseThrow();
        corners = Arrays.stream(corners).filter(j -> costs[j] == best).toArray();
        expected[k] = scale * best;
      }
      JsonNode result = solve(model.toString(), "OPTIMAL");
      assertNear(result.get("objective"), expected[0], 2e-6);
      for (int k = 0; k < expected.length; k++) {
        JsonNode own = result.get("objectives").get(k);
        assertThat(own.get("line").intValue()).isEqualTo(3 + k);
        assertNear(own.get("objective"), expected[k], 2e-5);
        assertThat(own.get("gap").doubleValue()).isLessThan(3e-6 * expected[k]);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variable x[2]; minimize (sum(x) - 2)^2; minimize sum_squares(x)                                   | 0   | 2
          variable x[2]; minimize (sum(x) - 2)^2 + (sum(x) - 4)^2; minimize norm2(x - [1, 0])               | 2   | 1.41421356
          variable x[2] >= 0; minimize sum(pos([3, 4] - x)); minimize [1, 2] @ x; sum(x) <= 6               | 1   | 9
          variable x[2] >= 0; minimize sum(pos([3, 4] - x)); minimize [1, 2] @ x                            | 0   | 11
          variable x[2]; minimize sum(x); maximize log(x[0]) + log(x[1] + 2) + 1; sum(x) >= -1              | -1  | -0.38629436
          variable x >= 1, <= 5; variable y >= 1; minimize (x + y) / y; minimize y; y <= 2 * x              | 1.5 | 2
          variable x[2] >= 0; maximize sum(x); minimize (x[0]^2 + 1) / x[0]; sum(x) <= 4                    | 4   | 2
          variable n[2] integer >= 0; maximize sum(n); minimize [3, 1] @ n; [2, 3] @ n <= 9                 | 4   | 10
          """)
  void theSecondObjectiveDecidesAmongTheOptimaOfTheFirst(
      String model, double first, double second) {
    JsonNode result = solve(model, "OPTIMAL");
    assertThat(result.get("objective").doubleValue()).isCloseTo(first, within(3e-6));
    assertNear(result.at("/objectives/1/objective"), second, 2e-3);
  }

  /** One more unit costs 35, whatever the second objective makes of it. */
  @Test
  void theMultipliersAreThoseOfTheFirstObjective() {
    JsonNode result =
        solve(
            "variable g[3] >= 0, <= 60; minimize [20, 35, 35] @ g; minimize [9, 4, 1] @ g; need: sum(g) >= 100",
            "OPTIMAL");
    assertNear(result.at("/constraints/0/multipliers/0"), -35, 1e-4);
    assertNear(result.at("/values/g/2"), 40, 1e-4);
  }

  /** The best ratio lies where the denominator is a hundred-billionth of its largest. */
  @Test
  void aBetterRatioAtATinyDenominatorIsFound() {
    String model =
        "variable x >= 0, <= 1e-4; variable y >= 0, <= 1e7; maximize (3 * x + y) / (x + y)";
    assertNear(solve(model, "OPTIMAL").get("objective"), 3, 2e-6);
  }

  @Test
  void aSweepIsRefusedForTheDenominatorOfALaterRun() {
    ObjectNode request =
        request("parameter c = 1; variable x >= 0, <= 2; maximize (x + 3) / (x + c)");
    request.putObject("sweep").putArray("c").add(1).add(2).add(-1);
    assertThatThrownBy(() -> open(request)).hasMessageContainingAll("reaches -1", "c = -1");
  }

  @Test
  void aSweepSolvesEachRunsObjectives() {
    ObjectNode request =
        request("parameter c = 1; variable x; minimize (x^2 + c) / x; abs(x - 9) <= 9");
    request.putObject("sweep").putArray("c").add(1).add(9).add(16);
    JsonNode runs = CaseFile.solve(request).get("runs");
    IntStream.range(0, 3)
        .forEach(k -> assertNear(runs.get(k).get("objective"), new double[] {2, 6, 8}[k], 2e-6));
  }

  @Test
  void theLimitsCoverAllSolvesAndAStopKeepsThePointBefore() {
    String model =
        "variable x[3] >= 0; minimize norm1(x[:2] - 1) + 1; minimize norm2(x - [0, 3, 2]); sum(x) <= 3";
    long all = solve(model, "OPTIMAL").get("iterations").longValue();
    ObjectNode request = request(model);
    request.putObject("limits").put("iterations", all - 2);
    JsonNode result = CaseFile.solve(request);
    assertThat(result.get("limit").asString()).isEqualTo("ITERATIONS");
    assertThat(result.at("/objectives/0/status").asString()).isEqualTo("OPTIMAL");
    assertThat(result.at("/objectives/1/status").asString()).isEqualTo("LIMIT_REACHED");
    assertNear(result.get("objective"), 1, 3e-6);
  }
}
