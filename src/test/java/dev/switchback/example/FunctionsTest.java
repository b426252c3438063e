package dev.switchback.example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.TestService;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FunctionsTest {
  @Test
  void eachFunctionComesWithWhatAnEditorShows() {
    JsonNode items =
        TestService.shared().api().get("/api/v1/functions").expect(200).json().get("items");
    Map<String, JsonNode> byName =
        items
            .valueStream()
            .collect(Collectors.toMap(each -> each.get("name").asString(), each -> each));

    assertThat(byName.get("cvar").get("curvature").asString()).isEqualTo("convex");
    assertThat(byName.get("log").get("curvature").asString()).isEqualTo("concave");
    assertThat(byName.get("dropna").get("curvature").asString()).isEqualTo("data");
    byName.forEach(
        (name, function) -> {
          assertThat(function.get("signature").asString()).startsWith(name + "(");
          assertThat(function.get("summary").asString()).isNotBlank();
        });
  }
}
