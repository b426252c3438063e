package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.Shared;
import dev.switchback.TestService;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The shared hard cases and those that users reported, as a client meets them. */
class HardCasesHttpTest {

  @TestFactory
  Stream<DynamicTest> hardCases() {
    return cases("hard-cases.json", 1);
  }

  @TestFactory
  Stream<DynamicTest> reportedCases() {
    return cases("reported.json", 0);
  }

  /** An objective holds to five digits of itself, or of the least size if that is larger. */
  private static Stream<DynamicTest> cases(String file, double leastSize) {
    return JsonMapper.shared()
        .readTree(Shared.path("cases/" + file))
        .valueStream()
        .map(
            each ->
                DynamicTest.dynamicTest(
                    each.get("name").asString(),
                    () -> check(each.get("problem").toString(), each.get("expect"), leastSize)));
  }

  private static void check(String problem, JsonNode expect, double leastSize) {
    Api api = TestService.shared().api();
    if (expect.has("http")) {
      assertThat(api.post("/api/v1/jobs", problem).expect(expect.get("http").asInt()).pointers())
          .anyMatch(pointer -> pointer.startsWith(expect.get("pointer").asString()));
      return;
    }
    JsonNode result = api.solve(problem);
    for (Map.Entry<String, JsonNode> claim : expect.properties()) {
      JsonNode expected = claim.getValue();
      switch (claim.getKey()) {
        case "objective" ->
            assertThat(result.get("objective").asDouble(Double.NaN))
                .as(result.toString())
                .isCloseTo(
                    expected.doubleValue(),
                    within(1e-5 * Math.max(leastSize, Math.abs(expected.doubleValue()))));
        case "x", "domainMultipliers" -> assertNear(result.get(claim.getKey()), expected, 1e-2);
        case "zeros" ->
            assertThat(expected).allMatch(j -> result.get("x").get(j.asInt()).doubleValue() == 0);
        case "warns" -> assertThat(result.get("warnings")).isNotEmpty();
        case "multipliers" -> assertNear(result.at("/constraints/0/multipliers"), expected, 1e-2);
        case "conflict" ->
            assertThat(result.get("conflict").findValuesAsString("name"))
                .hasSameElementsAs(expected.valueStream().map(JsonNode::asString).toList());
        default -> assertThat(result.get(claim.getKey())).as(result.toString()).isEqualTo(expected);
      }
    }
  }

  private static void assertNear(JsonNode actual, JsonNode expected, double tolerance) {
    assertThat(actual.size()).isEqualTo(expected.size());
    if (expected.isArray()) {
      IntStream.range(0, expected.size())
          .forEach(i -> assertNear(actual.get(i), expected.get(i), tolerance));
    } else {
      double value = expected.doubleValue();
      assertThat(actual.doubleValue())
          .isCloseTo(value, within(tolerance * Math.max(1, Math.abs(value))));
    }
  }
}
