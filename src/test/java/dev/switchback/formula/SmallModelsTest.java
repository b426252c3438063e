package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class SmallModelsTest {
  static Stream<Arguments> models() throws IOException {
    return Cases.read("models.txt");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void aModelReachesTheOptimumFoundByHand(String model, List<String> known) {
    JsonNode result = FormulaRequests.optimum(model, Cases.TABLES);
    double optimum = Double.parseDouble(known.get(0));
    assertThat(result.get("objective").doubleValue()).isCloseTo(optimum, withinPercentage(1e-3));
    assertThat(result.get("maxViolation").doubleValue()).isLessThan(1e-6);
  }

  /** Each constraint holds v at 1, in its own units and direction. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "v <= 1 | 2",
        "1 >= v | 2",
        "-v >= -1 | -2",
        "4 * v <= 4 | 0.5",
        "abs(v) <= 1 | 2",
        "-abs(2 * v) >= -2 | -1",
        "v^2 <= 1 | 1",
        "log(2 - v) >= 0 | -2",
        "v == 1 | 2"
      })
  void aMultiplierIsTheGainForEachUnitThatTheBoundRises(String constraint, double rate) {
    for (String name : List.of("", "limit: ")) {
      ObjectNode request =
          FormulaRequests.request("variable v\nmaximize 2 * v\n" + name + constraint, "{}");
      request.putObject("method").put("type", "interior");
      JsonNode result = FormulaRequests.optimum(request);
      assertThat(result.at("/constraints/0/multipliers/0").doubleValue())
          .isCloseTo(rate, within(1e-2));
    }
  }

  /** The answer is w = (1/4, 3/4, 0), where the gradient is (1/2, 1/2, 2). */
  @ParameterizedTest
  @ValueSource(strings = {"level", "interior"})
  void aBudgetThatBecomesASimplexKeepsItsMultiplier(String method) {
    ObjectNode request =
        FormulaRequests.request(
            "variable w[3]\nminimize sum_squares(w - [0, 0.5, -1])\nbudget: 2 * sum(w) == 2\nlong: w >= 0",
            "{}");
    request.putObject("method").put("type", method);
    JsonNode result = FormulaRequests.optimum(request);
    assertThat(result.get("totalMultiplier").doubleValue()).isCloseTo(-0.5, within(1e-2));
    assertThat(result.at("/constraints/0/multipliers/0").doubleValue())
        .isCloseTo(-0.25, within(1e-2));
    assertThat(FormulaRequests.numbers(result.at("/constraints/1/multipliers")))
        .containsExactly(new double[] {0, 0, -1.5}, within(1e-2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "variable v[3]; maximize sum(sqrt(v)); a: v[0] <= 0; sum(v) <= 2 | 2",
        "variable v[2]; minimize 1e16 * v[0] + norm2([v[1] - 5, 1]); v[0] >= 0 | 1",
        "variable v[2]; minimize 1e15 * v[0] + abs(v[1] - 5) + 1; v[0] >= 0 | 1"
      })
  void oneSteepVariableMakesNoOtherPointOptimal(String model, double optimum) {
    for (String method : List.of("level", "interior")) {
      ObjectNode request = FormulaRequests.request(model.replace("; ", "\n"), "{}");
      request.putObject("method").put("type", method);
      JsonNode result = FormulaRequests.solve(request);
      boolean right = Math.abs(result.path("objective").asDouble(0) - optimum) < 1e-4;
      assertThat(right || !result.get("status").asString().equals("OPTIMAL"))
          .as("%s", result)
          .isTrue();
    }
  }

  @Test
  void aFunctionThatIsDefinedNowhereWithinTheBoundsIsInfeasible() {
    JsonNode result =
        FormulaRequests.solve(FormulaRequests.request("variable v <= -1\nmaximize sqrt(v)", "{}"));
    assertThat(result.get("status").asString()).isEqualTo("INFEASIBLE");
    assertThat(result.get("warnings").toString()).contains("defined nowhere");
  }

  @Test
  void aConflictNamesTheLabelsThatTakePart() {
    String model =
        """
        variable w[["ash", "oak", "elm"]] >= 0
        least: w[["ash", "oak"]] >= [2, 3]
        spare: w["elm"] <= 9
        room: w["ash"] + w["oak"] <= 4""";
    JsonNode result = FormulaRequests.solve(FormulaRequests.request(model, "{}"));
    assertThat(result.get("status").asString()).isEqualTo("INFEASIBLE");
    assertThat(
            result
                .get("conflict")
                .valueStream()
                .map(row -> row.get("name").asString() + row.path("label").asString("")))
        .containsExactlyInAnyOrder("leastash", "leastoak", "room");
  }

  /** Each of the 40 maxima has an auxiliary variable, whose slack the constraint multiplies. */
  @ParameterizedTest
  @ValueSource(strings = {"level", "interior"})
  void slackInAuxiliaryRowsDoesNotAddUpInAnOptimalAnswer(String method) {
    String model =
        "variable v[2]\nmaximize sum(v)\n100 * sum(max(ones(40, 2) * v, axis=1)) <= 4000";
    ObjectNode request = FormulaRequests.request(model, "{}").put("feasibilityTolerance", 1e-3);
    request.putObject("method").put("type", method);
    JsonNode result = FormulaRequests.optimum(request);
    assertThat(result.get("maxViolation").doubleValue()).isLessThan(1e-3);
    assertThat(result.get("objective").doubleValue()).isCloseTo(2, within(1e-4));
  }
}
