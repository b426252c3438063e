package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.CaseFile;
import dev.switchback.Synthetic;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class DeadZoneTest {
  private static JsonNode solve(String objective, String constraints) {
    Random random = new Random(1);
    Map<String, Object> data =
        Map.of(
            "A",
            new Synthetic(random).normal(30, 3),
            "b",
            new Synthetic(random).normal(30),
            "e",
            random.doubles(30).toArray());
    List<String> model =
        List.of(
            "variable w[3]",
            "variable t[30]",
            "minimize " + objective,
            "subject to " + constraints);
    return CaseFile.solve(JsonMapper.shared().valueToTree(Map.of("model", model, "data", data)));
  }

  /** The twin bounds the inner loss by a variable. A positive shift leaves no dead zone. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "abs(A @ w - b) | # - 0.5",
        "abs(A @ w - b) | 3 * e * # - e",
        "abs(A @ w - b) | # + 0.5",
        "abs(A @ w - b) | # - e + 0.5",
        "abs(A @ w - b) | # - 0.5 + w[0]",
        "abs(A @ w - b) | #[1:] + #[:-1] - 1",
        "pos(A @ w - b) | # - 0.5"
      })
  void aLossBeyondAThresholdKeepsItsValue(String inner, String argument) {
    String outer = "sum(pos(" + argument + ")) + sum_squares(w - 1)";
    JsonNode direct = solve(outer.replace("#", inner), "t == 0");
    JsonNode twin = solve(outer.replace("#", "t"), "t >= " + inner);
    assertThat(direct.get("status").asString()).isEqualTo("OPTIMAL");
    assertThat(direct.get("objective").asDouble())
        .isCloseTo(twin.get("objective").asDouble(), withinPercentage(1e-3));
    assertThat(direct.get("lowerBound").asDouble())
        .isCloseTo(twin.get("objective").asDouble(), withinPercentage(1e-3));
  }
}
