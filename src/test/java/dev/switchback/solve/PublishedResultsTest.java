package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.Api;
import dev.switchback.Shared;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The paper's methods over HTTP, against the paper's table and the optima of public data. */
class PublishedResultsTest {
  private final Api api = TestService.shared().api();

  /** The data are drawn afresh, so f agrees with the paper's only roughly. */
  @ParameterizedTest
  @CsvSource({"2, 4096, 0", "6, 4096, 0", "3, 46380, 10", "7, 40149, 10"})
  void tableOneIsReproduced(int algorithm, long steps, double percent) {
    JsonNode result = api.solve(PaperExperiment.of(0, 1).json(algorithm, 32));
    assertThat(result.path("status").asString()).isEqualTo("GUARANTEED");
    assertThat(result.at("/method/thetaSquared").asDouble()).isCloseTo(2, within(1e-12));
    assertThat(result.path("iterations").asLong()).isCloseTo(steps, withinPercentage(percent));
    assertThat(result.path("objective").asDouble()).isCloseTo(22.275, withinPercentage(1));
    assertThat(result.path("gap").asDouble()).isLessThan(1 / 32.0);
    assertThat(result.path("maxViolation").asDouble())
        .isLessThan(result.at("/guarantee/violation").asDouble());
  }

  @ParameterizedTest
  @CsvSource({
    "switching, theorem, 500, GUARANTEED",
    "normalized, theorem, 10, GUARANTEED",
    "model, theorem, 500, GUARANTEED",
    "stochastic, theorem, 500, GUARANTEED",
    "switching, certified, 20, OPTIMAL",
    "adaptive, certified, 1, OPTIMAL"
  })
  void theFacilityForBerlinIsWithinItsGuarantee(
      String method, String stop, double epsilon, String status) throws IOException {
    String objective = "{'type': 'distance', 'points': {'dataset': '@'}}";
    JsonNode result = solve("weber/berlin52.csv", objective, method, stop, epsilon);
    assertWithinGuarantee(result, status, 19907.966813, 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "switching, theorem, 40, GUARANTEED",
    "switching, certified, 2, OPTIMAL",
    "adaptive, certified, 0.1, OPTIMAL",
    "stochastic, certified, 20, OPTIMAL"
  })
  void theRidgeSvmOnHeartScaleIsWithinItsGuaranteeOnTheWholeSpace(
      String method, String stop, double epsilon, String status) throws IOException {
    String objective =
        """
        {'type': 'hinge', 'A': {'dataset': '@'}, 'y': {'dataset': '@', 'column': 'label'}},
        {'type': 'squared', 'weight': 0.5}""";
    JsonNode result = solve("libsvm/heart_scale", objective, method, stop, epsilon);
    assertThat(result.at("/reference/type").asString()).isEqualTo("polynomial");
    assertWithinGuarantee(result, status, 96.49828, 1e-5);
  }

  private JsonNode solve(String file, String objective, String method, String stop, double epsilon)
      throws IOException {
    byte[] data = Files.readAllBytes(Shared.path("data/" + file));
    String dataset = api.post("/api/v1/datasets", data).expect(201).id();
    return api.solve(
        "{'objective': [%s], 'method': {'type': '%s', 'stop': '%s'}, 'epsilon': %s}"
            .formatted(objective.replace("@", dataset), method, stop, epsilon)
            .replace('\'', '"'));
  }

  private static void assertWithinGuarantee(
      JsonNode result, String status, double optimum, double lastDigit) {
    double promised = result.path("guarantee").required("objectiveGap").asDouble();
    assertThat(result.path("status").asString()).isEqualTo(status);
    assertThat(result.path("objective").asDouble())
        .isBetween(optimum - lastDigit, optimum + promised);
    assertThat(result.required("lowerBound").asDouble()).isLessThan(optimum + lastDigit);
    assertThat(result.at("/certificate/scope").asString()).isEqualTo("GLOBAL");
  }
}
