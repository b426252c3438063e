package dev.switchback.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.TestService;
import dev.switchback.solve.MethodType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import tools.jackson.databind.JsonNode;

class ExamplesTest {
  private final Api api = TestService.shared().api();

  private String example(String name) {
    return api.get("/api/v1/examples/" + name).expect(200).text();
  }

  private List<String> names() {
    return api.get("/api/v1/examples").expect(200).json().get("items").findValuesAsString("name");
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "answers.csv", delimiter = '|')
  void anExampleReachesItsKnownAnswer(String name, String statuses, Double known, Double epsilon) {
    JsonNode result = api.solve(example(name));

    assertThat(result.get("status").asString()).isIn((Object[]) statuses.split(" "));
    assertThat(result.get("variables")).hasSameSizeAs(result.get("x"));
    assertThat(result.get("warnings")).isEmpty();
    if (known == null) {
      assertThat(result.get("conflict").findValuesAsString("name"))
          .containsExactly("table order", "chair order", "carpenter hours");
    } else if (result.hasNonNull("online")) {
      assertThat(result.at("/online/meanLoss").doubleValue()).isCloseTo(known, within(1e-10));
    } else {
      double tolerance = epsilon == null ? 2e-6 * Math.abs(known) : epsilon;
      assertThat(result.get("objective").doubleValue()).isCloseTo(known, within(tolerance));
      assertThat(result.get("lowerBound").doubleValue()).isLessThan(known + 1e-9 * Math.abs(known));
      assertThat(result.get("maxViolation").doubleValue())
          .isLessThanOrEqualTo(result.at("/method/feasibilityTolerance").doubleValue());
    }
  }

  @Test
  void everyExampleIsInSwaggerUiAndThoseOfTermsHaveAKnownAnswer() throws IOException {
    List<String> known =
        Files.readAllLines(Path.of("src/test/resources/dev/switchback/example/answers.csv"))
            .stream()
            .skip(1)
            .map(line -> line.split(" ")[0])
            .toList();
    JsonNode offered =
        api.get("/v3/api-docs")
            .json()
            .at("/paths/~1api~1v1~1jobs/post/requestBody/content/application~1json/examples");

    assertThat(names())
        .hasSizeGreaterThan(12)
        .hasSameElementsAs(offered.propertyNames())
        .filteredOn(name -> !api.get("/api/v1/examples/" + name).json().has("model"))
        .hasSameElementsAs(known);
  }

  @Test
  void betweenThemTheyUseEveryMethod() {
    Stream<String> used =
        names().stream()
            .map(
                name ->
                    api.post("/api/v1/problems/validate", example(name))
                        .json()
                        .at("/method/type")
                        .asString());

    assertThat(used)
        .containsAll(
            Stream.of(MethodType.values())
                .filter(type -> type != MethodType.AUTO)
                .map(MethodType::label)
                .toList());
  }

  @Test
  void aMisspeltNameGetsASuggestion() {
    assertThat(api.get("/api/v1/examples/laso").expect(404).text()).contains("lasso");
  }
}
