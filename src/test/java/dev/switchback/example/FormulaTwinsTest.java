package dev.switchback.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.TestService;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Each example of JSON terms beside its formulas. In {@code twins.json}, a twin's data are JSON
 * pointers into its example, whose method and tolerances it keeps.
 */
class FormulaTwinsTest {
  private static final JsonNode TWINS =
      JsonMapper.shared().readTree(FormulaTwinsTest.class.getResourceAsStream("twins.json"));

  private final Api api = TestService.shared().api();

  @TestFactory
  Stream<DynamicTest> everyExampleOfTermsHasATwinWithTheSameAnswer() {
    return api.get("/api/v1/examples").json().get("items").findValuesAsString("name").stream()
        .map(name -> Map.entry(name, api.get("/api/v1/examples/" + name).json()))
        .filter(example -> !example.getValue().has("model"))
        .map(
            example ->
                DynamicTest.dynamicTest(
                    example.getKey(),
                    () -> compare(example.getValue(), TWINS.required(example.getKey()))));
  }

  private void compare(JsonNode example, JsonNode twin) {
    JsonNode terms = api.solve(example.toString());
    JsonNode formulas = api.solve(request(example, twin));

    assertThat(formulas.get("status")).isEqualTo(terms.get("status"));
    assertThat(formulas.get("warnings")).isEmpty();
    if (terms.hasNonNull("conflict")) {
      assertThat(
              formulas.get("conflict").findValuesAsString("name").stream()
                  .map(name -> name.replace('_', ' ')))
          .containsExactlyInAnyOrderElementsOf(terms.get("conflict").findValuesAsString("name"));
    } else if (example.has("method")) {
      // The paper's methods stop far from the optimum, so only the same steps give the same point.
      assertThat(formulas.get("iterations")).isEqualTo(terms.get("iterations"));
      assertSameAnswer(formulas, terms, 1e-9, 1e-9);
    } else {
      assertSameAnswer(formulas, terms, 2e-6, 1e-2);
    }
  }

  private static String request(JsonNode example, JsonNode twin) {
    ObjectNode request = (ObjectNode) example.deepCopy();
    request.remove(List.of("variables", "objective", "constraints", "domain"));
    request.set("model", twin.get("model"));
    ObjectNode data = request.putObject("data");
    twin.get("data")
        .forEachEntry((name, pointer) -> data.set(name, example.requiredAt(pointer.asString())));
    return request.toString();
  }

  private static void assertSameAnswer(
      JsonNode found, JsonNode known, double relative, double distance) {
    double objective = known.get("objective").doubleValue();
    assertThat(found.get("objective").doubleValue())
        .isCloseTo(objective, within(relative * Math.abs(objective)));
    assertThat(point(found)).containsExactly(point(known), within(distance));
  }

  private static double[] point(JsonNode result) {
    return result.get("x").valueStream().mapToDouble(JsonNode::doubleValue).toArray();
  }
}
