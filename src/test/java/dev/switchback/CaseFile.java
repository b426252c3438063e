package dev.switchback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.problem.Datasets;
import dev.switchback.problem.Fault;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.ResultJson;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Solves a shared file of cases without a service. Each has a request, and what to expect. */
public final class CaseFile {
  private static final JsonMapper JSON = JsonMapper.shared();
  private static final ProblemReader READER = new ProblemReader(SizeLimits.DEFAULT);

  /** Statuses that say something of the problem, and not only of the run. */
  private static final Set<String> CLAIMS = Set.of("OPTIMAL", "INFEASIBLE", "UNBOUNDED");

  private static final double OBJECTIVE = 1e-5;
  private static final double INTEGER_OBJECTIVE = 2e-4;
  private static final double ABSOLUTE = 1e-6;
  private static final double POINT = 1e-2;

  private CaseFile() {}

  /** A test for each case of a file such as "meaning.json". */
  public static Stream<DynamicTest> tests(String file) {
    return tests(file, name -> true);
  }

  /** A test for each case whose name is chosen. */
  public static Stream<DynamicTest> tests(String file, Predicate<String> chosen) {
    double tolerance = file.equals("integers.json") ? INTEGER_OBJECTIVE : OBJECTIVE;
    return JSON.readTree(Shared.path("cases/" + file))
        .valueStream()
        .filter(each -> chosen.test(each.get("name").asString()))
        .map(
            each ->
                DynamicTest.dynamicTest(
                    each.get("name").asString(),
                    () -> check(each.get("request"), each.get("expect"), tolerance)));
  }

  /** One case's request, and what it expects. */
  public static JsonNode named(String file, String name) {
    return JSON.readTree(Shared.path("cases/" + file))
        .valueStream()
        .filter(each -> each.get("name").asString().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The result of a request, as JSON. */
  public static JsonNode solve(JsonNode request) {
    try (OpenProblem opened = READER.read(JSON.writeValueAsBytes(request), Datasets.NONE).open()) {
      return JSON.readTree(ResultJson.write(opened.solve(Monitor.NONE).result()));
    }
  }

  private static void check(JsonNode request, JsonNode expect, double tolerance) {
    JsonNode result;
    try {
      result = solve(request);
    } catch (ProblemException refusal) {
      checkRefusal(refusal, expect);
      return;
    }
    assertThat(expect.has("http")).as("a refusal, not %s", result).isFalse();
    String status = result.get("status").asString();
    if (expect.path("status").asString("").equals("UNBOUNDED")) {
      assertThat(result.at("/certificate/scope").asString(""))
          .as("%s", result)
          .isNotEqualTo("GLOBAL");
    }
    boolean doubts = !CLAIMS.contains(status) || !result.path("warnings").isEmpty();
    if (!(doubts && expect.has("orDoubts"))) {
      expect.properties().forEach(claim -> checkClaim(claim, result, tolerance));
    }
  }

  private static void checkRefusal(ProblemException refusal, JsonNode expect) {
    if (!expect.has("orRefused") && !expect.has("http")) {
      throw new AssertionError("refused: " + refusal.faults(), refusal);
    }
    assertThat(refusal.kind())
        .isEqualTo(
            expect.path("http").asInt(422) == 413
                ? ProblemException.Kind.TOO_LARGE
                : ProblemException.Kind.INVALID);
    assertThat(refusal.faults())
        .extracting(Fault::pointer)
        .anyMatch(pointer -> pointer.startsWith(expect.path("pointer").asString("")));
    if (expect.has("orRefused")) {
      assertThat(refusal.faults().get(0).detail()).as("a remedy").containsIgnoringCase("write");
    }
  }

  private static void checkClaim(
      Map.Entry<String, JsonNode> claim, JsonNode result, double tolerance) {
    JsonNode known = claim.getValue();
    switch (claim.getKey()) {
      case "orRefused", "orDoubts" -> {}
      case "status" -> assertThat(result.get("status")).as("%s", result).isEqualTo(known);
      case "objective" -> checkObjective(result, known.asDouble(), tolerance);
      case "runs" -> {
        assertThat(result.path("runs")).hasSameSizeAs(known);
        for (int k = 0; k < known.size(); k++) {
          checkObjective(result.get("runs").get(k), known.get(k).asDouble(), tolerance);
        }
      }
      case "values", "x", "domainMultipliers" -> checkNear(result.path(claim.getKey()), known);
      case "multipliers" -> checkNear(result.at("/constraints/0/multipliers"), known);
      case "zeros" ->
          assertThat(known).allMatch(j -> result.get("x").get(j.asInt()).doubleValue() == 0);
      case "whole" ->
          assertThat(result.path("x"))
              .isNotEmpty()
              .allMatch(x -> x.doubleValue() == Math.rint(x.doubleValue()), "a whole number");
      case "warns" -> assertThat(result.path("warnings")).isNotEmpty();
      case "conflict" ->
          assertThat(result.path("conflict").findValuesAsString("name"))
              .hasSameElementsAs(known.valueStream().map(JsonNode::asString).toList());
      case "loosenBy" ->
          known.forEachEntry(
              (name, amount) ->
                  assertThat(result.path("conflict"))
                      .filteredOn(row -> row.path("name").asString("").equals(name))
                      .isNotEmpty()
                      .allSatisfy(row -> checkNear(row.path("loosenBy"), amount)));
      default -> fail("The expectation %s is unknown.", claim.getKey());
    }
  }

  private static void checkObjective(JsonNode result, double known, double tolerance) {
    assertThat(result.path("objective").asDouble(Double.NaN))
        .as("%s", result)
        .isCloseTo(known, within(Math.max(ABSOLUTE, tolerance * Math.abs(known))));
  }

  private static void checkNear(JsonNode found, JsonNode known) {
    if (known.isArray()) {
      assertThat(found.size()).as("the length of %s", found).isEqualTo(known.size());
      for (int k = 0; k < known.size(); k++) {
        checkNear(found.path(k), known.get(k));
      }
    } else if (known.isObject()) {
      known.forEachEntry((name, value) -> checkNear(found.path(name), value));
    } else {
      assertThat(found.asDouble(Double.NaN))
          .isCloseTo(known.asDouble(), within(POINT * Math.max(1, Math.abs(known.asDouble()))));
    }
  }
}
