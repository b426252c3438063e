package dev.switchback.dataset;

import static dev.switchback.dataset.Client.numbers;
import static dev.switchback.dataset.Client.publicFile;
import static dev.switchback.dataset.Client.strings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.Vectors;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Other people's files, solved over HTTP with default settings, against their known optima. */
class PublicOptimaTest {
  private final Client client = Client.shared();

  private JsonNode solve(String file, String problem) {
    return client.solve(client.upload(publicFile(file)), problem);
  }

  private JsonNode convertAndSolve(String file) {
    return client
        .api()
        .solve(client.api().post(Client.CONVERT, publicFile(file)).expect(200).text());
  }

  private static void assertStatus(JsonNode result, String status) {
    assertThat(result.path("status").asString()).as(result::toString).isEqualTo(status);
  }

  /** The optimum is known to its last printed digit, and the bound may pass it by no more. */
  static void assertReaches(JsonNode result, BigDecimal optimum) {
    assertStatus(result, "OPTIMAL");
    double value = optimum.doubleValue();
    assertThat(result.path("objective").doubleValue())
        .isCloseTo(value, within(1e-5 * Math.max(0.01, Math.abs(value))));
    assertThat(result.path("lowerBound").doubleValue())
        .isLessThanOrEqualTo(optimum.add(optimum.ulp()).doubleValue());
  }

  @TestFactory
  Stream<DynamicTest> linearAndQuadraticPrograms() {
    return JsonMapper.shared()
        .readTree(publicFile("optima.json"))
        .propertyStream()
        .map(
            file ->
                DynamicTest.dynamicTest(
                    file.getKey(), () -> assertSolves(file.getKey(), file.getValue().asDouble())));
  }

  /** These optima are printed to eight digits or more. */
  private void assertSolves(String file, double optimum) {
    JsonNode result = convertAndSolve(file);
    assertStatus(result, "OPTIMAL");
    double size = Math.abs(optimum);
    assertThat(result.path("objective").doubleValue()).isCloseTo(optimum, within(1e-5 * size));
    assertThat(result.path("lowerBound").doubleValue()).isLessThanOrEqualTo(optimum + 1e-7 * size);
    assertThat(result.path("maxViolation").doubleValue()).isLessThanOrEqualTo(1e-6);
    if (file.startsWith("netlib/")) {
      assertThat(result.path("iterations").intValue()).isBetween(1, 75);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"galenet", "itest2", "itest6", "woodinfe"})
  void infeasiblePrograms(String name) {
    JsonNode result = convertAndSolve("netlib_infeasible/" + name + ".mps");
    assertStatus(result, "INFEASIBLE");
    assertThat(result.path("conflict").size()).isPositive();
  }

  @ParameterizedTest
  @CsvSource({
    "heart_scale, squared, 0.5, 96.49828, 192",
    "heart_scale, absolute, 1, 99.88987657, 192",
    "a1a, squared, 0.5, 540.9648, 1162",
    "a1a, absolute, 1, 563.71355728, 1162"
  })
  void supportVectorMachines(
      String file, String penalty, double weight, BigDecimal optimum, int evaluations) {
    String problem =
        """
        {"objective": [
          {"type": "hinge", "A": {"dataset": "@"}, "y": {"dataset": "@", "column": "label"}},
          {"type": "%s", "weight": %s}]}""";
    JsonNode result = solve("libsvm/" + file, problem.formatted(penalty, weight));
    assertReaches(result, optimum);
    assertThat(result.path("iterations").intValue()).isBetween(1, evaluations);
  }

  @Test
  void leastAbsoluteDeviationsOfStackLoss() {
    String problem =
        """
        {"objective": [{"type": "absolute",
          "A": {"dataset": "@", "except": ["STACKLOSS"], "intercept": true},
          "b": {"dataset": "@", "column": "STACKLOSS"}}]}""";
    JsonNode result = solve("regression/stackloss.csv", problem);
    assertReaches(result, new BigDecimal("42.08115942"));
    assertThat(strings(result.path("variables")))
        .containsExactly("AIRFLOW", "WATERTEMP", "ACIDCONC", "intercept");
    assertThat(numbers(result.path("x")))
        .containsExactly(
            new double[] {0.83188406, 0.57391304, -0.06086957, -39.68985507}, within(1e-2));
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 3869.932161, 110.14157, 0.40177",
    "0.5, 8779.966324, 81.48225, 0.56018",
    "0.9, 3391.983711, 67.35087, 0.68630"
  })
  void engelCurves(double tau, BigDecimal optimum, double intercept, double slope) {
    String problem =
        """
        {"objective": [{"type": "quantile", "tau": %s,
          "A": {"dataset": "@", "columns": ["income"], "intercept": true},
          "b": {"dataset": "@", "column": "foodexp"}}]}""";
    JsonNode result = solve("regression/engel.csv", problem.formatted(tau));
    assertReaches(result, optimum);
    assertThat(result.at("/x/0").doubleValue()).isCloseTo(slope, within(1e-3));
    assertThat(result.at("/x/1").doubleValue()).isCloseTo(intercept, within(0.5));
  }

  @Test
  void leastAbsoluteDeviationsOfAbalone() {
    String problem =
        """
        {"objective": [{"type": "absolute",
          "A": {"dataset": "@", "except": [0, 8], "intercept": true},
          "b": {"dataset": "@", "column": 8}}]}""";
    assertReaches(solve("regression/abalone.csv", problem), new BigDecimal("6535.622418"));
  }

  @Test
  void theLassoOnDiabetesAsADomainAndAsAConstraint() {
    String dataset = client.upload(standardisedDiabetes());
    String problem =
        """
        {"objective": [{"type": "squared", "weight": 0.5,
          "A": {"dataset": "@", "except": [10]}, "b": {"dataset": "@", "column": 10}}], %s}""";
    String domain =
        """
        "domain": {"type": "l1Ball", "radius": 1000}""";
    String constraint =
        """
        "constraints": [{"type": "convex", "terms": [{"type": "norm", "p": 1}], "atMost": 1000}]""";
    BigDecimal optimum = new BigDecimal("731641.49719");
    assertReaches(client.solve(dataset, problem.formatted(domain)), optimum);
    JsonNode constrained = client.solve(dataset, problem.formatted(constraint));
    assertReaches(constrained, optimum);
    assertThat(constrained.at("/constraints/0/multipliers/0").doubleValue())
        .isCloseTo(258.977756, within(2.6));
  }

  /** Every column centred, and all but the last of unit norm. */
  private static String standardisedDiabetes() {
    double[][] rows =
        new String(publicFile("regression/diabetes.csv"), UTF_8)
            .lines()
            .skip(1)
            .map(line -> Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    for (int j = 0; j < rows[0].length; j++) {
      int column = j;
      double mean = Stream.of(rows).mapToDouble(row -> row[column]).sum() / rows.length;
      double[] centred = Stream.of(rows).mapToDouble(row -> row[column] - mean).toArray();
      double norm = j == rows[0].length - 1 ? 1 : Vectors.norm(centred);
      for (int i = 0; i < rows.length; i++) {
        rows[i][j] = centred[i] / norm;
      }
    }
    return Stream.of(rows)
        .map(row -> Arrays.toString(row).replaceAll("[\\[\\] ]", ""))
        .collect(Collectors.joining("\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "djia.csv, 1.239928",
    "djia.npy, 1.239928",
    "msci.csv, 1.505693",
    "nyse_o.csv, 250.59707"
  })
  void bestConstantPortfolios(String file, BigDecimal wealth) {
    String problem =
        """
        {"objective": [{"type": "negativeLog", "A": {"dataset": "@"}}],
         "domain": {"type": "simplex"}}""";
    JsonNode result = solve("portfolio/" + file, problem);
    assertStatus(result, "OPTIMAL");
    assertThat(Math.exp(-result.path("objective").doubleValue()))
        .isCloseTo(wealth.doubleValue(), within(1e-5 * wealth.doubleValue()));
    assertThat(Math.exp(-result.path("lowerBound").doubleValue()))
        .isGreaterThanOrEqualTo(wealth.subtract(wealth.ulp()).doubleValue());
  }

  @ParameterizedTest
  @CsvSource({"berlin52, 19907.966813", "p654, 1631583.839680", "usa13509, 1508040779.978"})
  void facilityLocations(String file, BigDecimal optimum) {
    String problem =
        """
        {"objective": [{"type": "distance", "points": {"dataset": "@"}}]}""";
    assertReaches(solve("weber/" + file + ".csv", problem), optimum);
  }

  @Test
  void aFacilityForWeightedCities() {
    String problem =
        """
        {"objective": [{"type": "distance", "points": {"dataset": "@", "columns": ["lon", "lat"]},
          "rowWeights": {"dataset": "@", "column": "Population"}}]}""";
    JsonNode result = solve("weber/us-cities-top-1k.csv", problem);
    assertReaches(result, new BigDecimal("2129002927.562"));
    assertThat(numbers(result.path("x")))
        .containsExactly(new double[] {-94.028751, 36.578843}, within(0.1));
  }
}
