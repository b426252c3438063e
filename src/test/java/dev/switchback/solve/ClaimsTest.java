package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.method.Status;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way in which a switching method's claim could be false. */
class ClaimsTest {
  private static final String FAR_KINK = "'objective': [{'type': 'absolute', 'b': [100]}]";

  @ParameterizedTest
  @ValueSource(strings = {"switching", "normalized", "model", "adaptive", "stochastic"})
  void aThetaThatIsTooSmallIsFoundOut(String method) {
    Result result =
        Setup.solve(
            "{%s, 'epsilon': 0.1, 'method': {'type': '%s', 'thetaSquared': 0.5}}"
                .formatted(FAR_KINK, method));
    assertThat(result.status()).isEqualTo(Status.ASSUMPTION_FAILED);
    assertThat(result.warnings()).singleElement().asString().contains("thetaSquared");
    assertThat(result.lowerBound()).isZero();
    assertThat(result.guarantee()).isNull();
  }

  @Test
  void itIsFoundOutThoughNoPointOfTheRunIsStrictlyFeasible() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'linear', 'c': [-1, -1]}], 'epsilon': 0.05,
             'constraints': [{'type': 'linear', 'A': [[0, 1], [1, 0]], 'atMost': [0, 100]}],
             'method': {'type': 'switching', 'thetaSquared': 0.5}}""");
    assertThat(result.status()).isEqualTo(Status.ASSUMPTION_FAILED);
  }

  @Test
  void aBoundThatRestsOnThetaSaysSo() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'absolute', 'A': [[1, 0], [0, 1], [0.3, 0.7]], 'b': [0, 0, 10]}],
             'epsilon': 0.01, 'start': [1, 1], 'method': {'type': 'adaptive', 'thetaSquared': 8}}""");
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.lowerBound()).isBetween(9.99, 10.0);
    assertThat(result.certificate().scope()).isEqualTo(Result.Scope.WITHIN_RADIUS);
    assertThat(result.certificate().center()).containsExactly(1, 1);
    assertThat(result.certificate().radius()).isEqualTo(4);
  }

  @Test
  void aConstraintsWrongConstantIsNamed() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'linear', 'c': [1]}], 'epsilon': 0.1,
             'constraints': [{'name': 'floor', 'type': 'linear', 'A': [[10]], 'atLeast': 5}],
             'domain': {'type': 'ball', 'radius': 2},
             'method': {'type': 'switching', 'constraintLipschitz': 9.99}}""");
    assertThat(result.status()).isEqualTo(Status.ASSUMPTION_FAILED);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("constraintLipschitz", "floor");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-150, 1e-9, 1, 1e9, 1e150})
  void anExactConstantPassesAndASlightlySmallerOneFailsAtEveryScale(double scale) {
    String problem =
        """
        {'objective': [{'type': 'linear', 'c': [%s, %s]}], 'domain': {'type': 'ball', 'radius': 1},
         'epsilon': %s, 'method': {'type': 'switching', 'stop': 'theorem', 'objectiveLipschitz': %s}}""";
    assertThat(Setup.solve(problem.formatted(3 * scale, 4 * scale, scale / 7, 5 * scale)).status())
        .isEqualTo(Status.GUARANTEED);
    assertThat(
            Setup.solve(problem.formatted(3 * scale, 4 * scale, scale / 7, 4.9999 * scale))
                .status())
        .isEqualTo(Status.ASSUMPTION_FAILED);
  }

  @Test
  void stepsThatRoundingSwallowsGuaranteeNothing() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'linear', 'c': [1]}], 'epsilon': 0.05, 'start': [1e15],
             'domain': {'type': 'box', 'lower': 999999999999990, 'upper': 1e15},
             'method': {'type': 'switching', 'stop': 'theorem'}}""");
    assertThat(result.status()).isEqualTo(Status.NUMERICAL_ERROR);
  }

  @Test
  void overflowIsANumericalError() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'squared', 'A': [[1]], 'b': [1e200]}], 'epsilon': 1,
             'domain': {'type': 'box', 'lower': -1, 'upper': 1}, 'method': {'type': 'switching'}}""");
    assertThat(result.status()).isEqualTo(Status.NUMERICAL_ERROR);
    assertThat(result.objective()).isNull();
    assertThat(result.x()).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"switching", "normalized", "adaptive", "stochastic", "online"})
  void conflictsAreNamedOnBoundedAndUnboundedDomains(String method) {
    for (String setting :
        List.of("}, 'domain': {'type': 'ball', 'radius': 9}", ", 'thetaSquared': 9}")) {
      Result result =
          Setup.solve(
              """
              {'objective': [{'type': 'absolute', 'A': [[1, 2], [2, 1]], 'b': [1, 1]}],
               'constraints': [
                 {'name': 'disc', 'type': 'convex', 'atMost': 1,
                  'terms': [{'type': 'norm', 'A': [[1, 0.2], [0, 1]], 'b': [0.3, 0]}]},
                 {'name': 'idle', 'type': 'linear', 'A': [[1, 0]], 'atMost': 50},
                 {'name': 'far', 'type': 'linear', 'A': [[0, 1], [1, 1]], 'atLeast': [-50, 4]}],
               'epsilon': 0.05, 'method': {'type': '%s'%s}"""
                  .formatted(method, setting));
      assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
      assertThat(result.conflict())
          .extracting(row -> row.name() + " " + row.row())
          .containsExactly("disc 0", "far 1");
    }
  }

  /** Only x = −1 is feasible, and the constraint's value is rounded far more than its slope. */
  @ParameterizedTest
  @ValueSource(strings = {"switching", "adaptive", "stochastic"})
  void aSingleFeasiblePointIsNotLostToRounding(String method) {
    for (int k = 1; k <= 20; k++) {
      double slope = 0.01 * k;
      Result result =
          Setup.solve(
              """
              {'constraints': [{'type': 'convex', 'atMost': %s,
                                'terms': [{'type': 'linear', 'c': [%s], 'constant': 1e6}]}],
               'domain': {'type': 'ball', 'radius': 1}, 'epsilon': 0.005, 'method': {'type': '%s'}}"""
                  .formatted(1e6 - slope, slope, method));
      assertThat(result.status()).isIn(Status.OPTIMAL, Status.GUARANTEED);
    }
  }

  @Test
  void aFeasibleSetBeyondThetaIsNotInfeasible() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'linear', 'c': [1]}], 'epsilon': 0.1,
             'constraints': [{'type': 'linear', 'A': [[1]], 'atLeast': 1000}],
             'method': {'type': 'switching', 'thetaSquared': 2}}""");
    assertThat(result.status()).isEqualTo(Status.ASSUMPTION_FAILED);
    assertThat(result.productiveSteps()).isZero();
    assertThat(result.conflict()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"switching", "stochastic"})
  void multipliersApproachTheTrueOnesWithTheirSigns(String method) {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'linear', 'c': [2, -3]}], 'epsilon': 0.003,
             'constraints': [{'type': 'linear', 'atLeast': [0.5, -9], 'atMost': [9, 0.25],
                              'A': [[1, 0], [0, 1]]}],
             'domain': {'type': 'ball', 'radius': 2}, 'method': {'type': '%s'}}"""
                .formatted(method));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.constraints().get(0).multipliers())
        .containsExactly(new double[] {-2, 3}, within(0.05));
  }

  @ParameterizedTest
  @ValueSource(strings = {"switching", "normalized", "adaptive"})
  void problemsWithNothingToDoEndAtOnce(String method) {
    for (String problem :
        List.of(
            "'variables': 3, 'objective': [{'type': 'squared'}]",
            "'variables': 2, 'domain': {'type': 'simplex'}",
            "'objective': [{'type': 'linear', 'c': [1]}], 'domain': {'type': 'simplex'}")) {
      Result result =
          Setup.solve("{%s, 'epsilon': 1e-6, 'method': {'type': '%s'}}".formatted(problem, method));
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.iterations()).isOne();
    }
  }

  /** Two discs whose centres are 3 apart: the larger ½·distance² − 1 is least between them. */
  @ParameterizedTest
  @ValueSource(strings = {"switching", "adaptive"})
  void theIntersectionOfEllipsoidsIsSolvedOnTheWholeSpace(String method) {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'max', 'of': [
               [{'type': 'quadratic', 'P': [[1, 0], [0, 2]], 'q': [1, 0], 'constant': -0.5}],
               [{'type': 'quadratic', 'P': [[1, 0], [0, 0.5]], 'q': [-2, 0], 'constant': 1}]]}],
             'epsilon': 0.02, 'start': [0.2, 0.6],
             'method': {'type': '%s', 'thetaSquared': 4, 'stop': 'theorem'}}"""
                .formatted(method));
    assertThat(result.reference().type()).isEqualTo("polynomial");
    assertThat(result.status()).isEqualTo(Status.GUARANTEED);
    assertThat(result.objective()).isBetween(0.125, 0.145);
    assertThat(result.lowerBound()).isBetween(0.105, 0.125);
  }

  /** On orthogonal rows each weight minimises max(0, 1 − a·w) + w²/2 alone, at min(a, 1/a). */
  @ParameterizedTest
  @ValueSource(strings = {"switching", "adaptive", "stochastic"})
  void theRidgeSvmIsSolvedOnTheWholeSpaceWithNothingGiven(String method) {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'hinge', 'A': [[0.5, 0], [0, 2]], 'y': [1, -1]},
                           {'type': 'squared', 'weight': 0.5}],
             'epsilon': 0.05, 'method': {'type': '%s', 'stop': 'theorem'}}"""
                .formatted(method));
    assertThat(result.reference().type()).isEqualTo("polynomial");
    assertThat(result.method().derived()).contains("coefficients", "thetaSquared");
    assertThat(result.status()).isEqualTo(Status.GUARANTEED);
    assertThat(result.objective()).isBetween(1.0, 1.05);
    assertThat(result.lowerBound()).isLessThanOrEqualTo(1);
    assertThat(result.certificate().scope()).isEqualTo(Result.Scope.GLOBAL);
  }
}
