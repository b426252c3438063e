package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.method.Status;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Validation;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PlannerTest {
  private static Validation validate(String json) {
    try (OpenProblem problem = Setup.open(json)) {
      return problem.validation();
    }
  }

  private static void assertRefused(String json, String... pointers) {
    assertThatThrownBy(() -> validate(json))
        .isInstanceOfSatisfying(
            ProblemException.class,
            refusal ->
                assertThat(refusal.faults())
                    .extracting(fault -> fault.pointer())
                    .containsExactlyInAnyOrder(pointers));
  }

  @Test
  void euclideanConstantsAreDerivedFromTheData() {
    Validation plan =
        validate(
            """
            {'objective': [{'type': 'linear', 'c': [3, 4]}], 'epsilon': 0.5, 'start': [0, 2],
             'constraints': [{'type': 'linear', 'A': [[6, 8], [0, 1]], 'atMost': 1}],
             'domain': {'type': 'ball', 'radius': 2}, 'method': {'type': 'switching'}}""");
    assertThat(plan.method().objectiveLipschitz()).isEqualTo(5);
    assertThat(plan.method().constraintLipschitz()).containsExactly(10, 1);
    assertThat(plan.method().thetaSquared()).isEqualTo(8);
    assertThat(plan.worstCaseSteps()).isEqualTo(2 * 100 * 8 / 0.25);
  }

  @Test
  void aSimplexGetsTheEntropyAndItsConstants() {
    Validation plan =
        validate(
            """
            {'objective': [{'type': 'linear', 'c': [3, -5]}], 'epsilon': 0.5,
             'domain': {'type': 'simplex', 'total': 4}, 'method': {'type': 'switching'}}""");
    assertThat(plan.reference().type()).isEqualTo("entropy");
    assertThat(plan.method().objectiveLipschitz()).isCloseTo(10, within(1e-12));
    assertThat(plan.method().thetaSquared()).isCloseTo(4 * Math.log(2), within(1e-12));
  }

  @Test
  void theQuarticReferenceGivesAConstantForTheExponentFour() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'distance', 'points': [[0.6, 0.8]]}], 'epsilon': 0.1,
             'reference': {'type': 'polynomial', 'coefficients': [0, 0, 1]},
             'method': {'type': 'model', 'exponent': 4, 'stop': 'theorem'}}""");
    assertThat(result.method().objectiveLipschitz()).isCloseTo(Math.sqrt(2), within(1e-12));
    assertThat(result.status()).isEqualTo(Status.GUARANTEED);
    assertThat(result.objective()).isLessThan(0.1);
  }

  @Test
  void theDefaultMethodFollowsTheReference() {
    String problem =
        "{'objective': [{'type': 'linear', 'c': [1, 2]}], 'domain': {'type': 'simplex'}";
    assertThat(validate(problem + "}").method())
        .isEqualTo(validate(problem + ", 'method': {'type': 'auto'}}").method());
    assertThat(
            validate(problem + ", 'epsilon': 1, 'reference': {'type': 'entropy'}}").method().type())
        .isEqualTo("adaptive");
    assertRefused(
        problem + ", 'method': {'type': 'level'}, 'reference': {'type': 'entropy'}}", "/reference");
  }

  @Test
  void everythingThatIsMissingIsAskedForAtOnce() {
    assertRefused(
        """
        {'objective': [{'type': 'quadratic', 'P': [[1]], 'q': [1]}],
         'constraints': [{'type': 'convex', 'terms': [{'type': 'squared', 'A': [[2]]}], 'atMost': 1}],
         'reference': {'type': 'euclidean'}, 'method': {'type': 'switching'}}""",
        "/epsilon",
        "/method/objectiveLipschitz",
        "/method/constraintLipschitz",
        "/method/thetaSquared");
  }

  @Test
  void stepsAreRefusedFromWhereTheyEarnNothing() {
    String problem =
        """
        {'objective': [{'type': 'linear', 'c': [1]}], 'domain': {'type': 'ball', 'radius': 1},
         'constraints': [{'type': 'linear', 'A': [[2]], 'atMost': 1}], 'epsilon': 0.1,
         'method': {'type': 'model', 'objectiveStep': %s, 'constraintStep': %s}}""";
    assertThat(validate(problem.formatted(0.199, 0.049)).method().objectiveStep()).isEqualTo(0.199);
    assertRefused(problem.formatted(0.2, 0.05), "/method/objectiveStep", "/method/constraintStep");
  }

  @Test
  void constraintConstantsAreGivenForAllForEachConstraintOrForEachRow() {
    String problem =
        """
        {'constraints': [{'type': 'linear', 'A': [[1], [1], [1]], 'atMost': 1},
                         {'type': 'linear', 'A': [[1]], 'atMost': 1}], 'epsilon': 1,
         'method': {'type': 'switching', 'thetaSquared': 1, 'constraintLipschitz': %s}}""";
    Map.of("2", new double[] {2, 2, 2, 2}, "[2, 3]", new double[] {2, 2, 2, 3})
        .forEach(
            (given, rows) ->
                assertThat(validate(problem.formatted(given)).method().constraintLipschitz())
                    .containsExactly(rows));
    assertRefused(problem.formatted("[1, 2, 3]"), "/method/constraintLipschitz");
  }

  @Test
  void aHorizonStandsInForEpsilon() {
    Validation plan =
        validate(
            """
            {'objective': [{'type': 'absolute', 'A': [[3], [1]]}],
             'domain': {'type': 'ball', 'radius': 2}, 'method': {'type': 'online', 'horizon': 100}}""");
    assertThat(plan.method().epsilon()).isCloseTo(3 * Math.sqrt(2 * 2 / 100.0), within(1e-12));
  }

  @Test
  void whatIsIgnoredOrMovedIsSaid() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'linear', 'c': [1]}], 'domain': {'type': 'ball', 'radius': 1},
             'start': [7], 'method': {'seed': 3}}""");
    assertThat(result.warnings())
        .containsExactly(
            "The auto method does not use seed.", "The start was moved inside the domain.");
  }
}
