package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.Api;
import dev.switchback.Multipart;
import dev.switchback.Shared;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Models with answers from other solvers, each posted as a form with its files. */
class ModelCasesTest {
  private final Api api = TestService.shared().api();

  @TestFactory
  Stream<DynamicTest> eachCaseHolds() {
    return JsonMapper.shared()
        .readTree(Shared.path("cases/models.json"))
        .valueStream()
        .map(each -> DynamicTest.dynamicTest(each.path("name").asString(), () -> check(each)));
  }

  private void check(JsonNode each) throws IOException {
    Multipart form = new Multipart().field("options", each.get("request").toString());
    for (Map.Entry<String, JsonNode> file : each.path("files").properties()) {
      form.file(
          file.getKey(), "table.csv", Files.readAllBytes(Shared.path(file.getValue().asString())));
    }
    // The file is older than ratios as objectives. The most of (1, 2)·w / ‖w‖ is ‖(1, 2)‖.
    JsonNode expect =
        each.path("name").asString().equals("a ratio is not convex")
            ? JsonMapper.shared()
                .valueToTree(Map.of("status", "OPTIMAL", "objective", Math.sqrt(5)))
            : each.get("expect");

    JsonNode reply =
        form.post(api, "/api/v1/jobs?wait=60").expect(expect.path("http").asInt(200)).json();

    if (expect.has("http")) {
      JsonNode fault = reply.at("/errors/0");
      assertThat(fault.path("pointer").asString()).isEqualTo("/model");
      assertThat(fault.path("line").asInt()).isEqualTo(expect.get("line").asInt());
      assertThat(fault.path("column").asInt()).isPositive();
      assertThat(fault.path("detail").asString()).contains(expect.path("mentions").asString(""));
      return;
    }
    JsonNode result = reply.get("result");
    assertThat(reply.path("status").asString()).as("%s", reply).isEqualTo("OPTIMAL");
    List<JsonNode> runs =
        expect.has("runs") ? result.get("runs").valueStream().toList() : List.of(result);
    assertThat(runs).hasSize(Math.max(1, expect.path("runs").size()));
    for (int k = 0; k < runs.size(); k++) {
      double known =
          (expect.has("runs") ? expect.get("runs").get(k) : expect.get("objective")).asDouble();
      assertThat(runs.get(k).get("objective").asDouble()).isCloseTo(known, withinPercentage(1e-3));
    }
    assertValues(expect.path("values"), result.get("values"));
    expect
        .path("labels")
        .forEachEntry(
            (name, labels) ->
                assertThat(result.get("values").get(name).propertyNames())
                    .containsExactlyInAnyOrderElementsOf(
                        labels.valueStream().map(JsonNode::asString).toList()));
  }

  private static void assertValues(JsonNode known, JsonNode found) {
    if (known.isNumber()) {
      assertThat(found.doubleValue())
          .isCloseTo(known.asDouble(), within(1e-2 * Math.max(1, Math.abs(known.asDouble()))));
    }
    known.forEachEntry((name, value) -> assertValues(value, found.required(name)));
  }
}
