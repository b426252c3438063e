package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.Draw;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.problem.OpenProblem;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Algorithm 5 on linear losses with slopes in [−1, 1], under x₀ ≤ 0.2. The best fixed point has a
 * closed form, and the losses favour x₀, so the constraint is active.
 */
class RegretTest {
  private static final int N = 4;
  private static final double CAP = 0.2;
  private static final int ROUNDS = 1500;

  /** How the losses are chosen. All but the first look at the decision or at the round. */
  enum Losses {
    RANDOM,
    /** Charges for whatever the decision holds most of. */
    CHASING,
    /** Swaps the best variable in blocks of doubling length, which defeats following the leader. */
    SWAPPING;

    double[] slope(int round, double[] x, Draw draw) {
      double[] slope = new double[N];
      slope[0] = -1;
      int most = x[1] >= Math.max(x[2], x[3]) ? 1 : x[2] >= x[3] ? 2 : 3;
      for (int j = 1; j < N; j++) {
        slope[j] =
            switch (this) {
              case RANDOM -> draw.random.nextDouble(-1, 1);
              case CHASING -> j == most ? 1 : -0.5;
              case SWAPPING -> j == 1 + Integer.numberOfLeadingZeros(round) % 3 ? -0.9 : 0.5;
            };
      }
      return slope;
    }
  }

  @Property(tries = 60, seed = "1")
  void theRegretAndTheConstraintStepsKeepTheirBoundsInEveryRound(
      @ForAll long seed, @ForAll Losses losses, @ForAll boolean simplex) {
    try (Draw draw = new Draw(seed)) {
      Setup setup = new Setup(MethodType.ONLINE, draw.random.nextDouble(0.02, 0.2));
      setup.delta = draw.random.nextBoolean() ? 0 : 0.01;
      setup.objectiveLipschitz = simplex ? 1.0 : 2.0;
      double epsilon = setup.epsilon;
      double worst = Math.pow(setup.objectiveLipschitz, 2) * (simplex ? Math.log(N) : N / 2.0);
      double[] total = new double[N];
      double suffered = 0;
      int positive = 0;
      try (Dialogue dialogue = Dialogue.begin(setup.problem(program(simplex, draw)))) {
        for (int round = 1; round <= ROUNDS; round++) {
          double[] x = dialogue.point();
          assertThat(x[0] - CAP).isLessThanOrEqualTo(epsilon + setup.delta);
          double[] slope = losses.slope(round, x, draw);
          double loss = Vectors.dot(slope, x);
          suffered += loss;
          Vectors.addScaled(1, slope, total);
          dialogue.play(new Evaluation(round, x, new double[] {loss}, new double[][] {slope}));

          Result result = dialogue.result(0);
          long j = result.iterations() - round;
          double regret = (suffered - best(total, simplex)) / round;
          double kappa =
              epsilon / 2 + setup.delta + worst / (round * epsilon) - j * epsilon / (2 * round);
          assertThat(result.online().meanLoss()).isCloseTo(suffered / round, within(1e-12));
          assertThat(result.online().regretBound()).isCloseTo(kappa, within(1e-9));
          assertThat(regret).isLessThanOrEqualTo(kappa);
          if (regret >= 0) {
            positive++;
            assertThat((double) j)
                .isLessThanOrEqualTo(
                    round * (1 + 2 * setup.delta / epsilon) + 2 * worst / (epsilon * epsilon));
          }
        }
        assertThat(dialogue.result(0).iterations() - ROUNDS).isGreaterThan(ROUNDS / 10);
        // The bound on J speaks only of rounds in which the regret is not negative.
        Statistics.collect(positive > 0);
        Statistics.coverage(runs -> runs.check(true).percentage(p -> p > 50));
      }
    }
  }

  private static Program program(boolean simplex, Draw draw) {
    Domain domain = simplex ? new Simplex(N, 1) : new Box(new double[N], Vectors.filled(N, 1));
    LinearConstraint cap =
        new LinearConstraint(
            "cap",
            draw.matrix(new double[][] {{1, 0, 0, 0}}),
            Selection.all(N),
            new double[] {Double.NEGATIVE_INFINITY},
            new double[] {CAP});
    return new Program(new SumTerm(List.of()), List.of(cap), domain);
  }

  /** The least total loss of a fixed feasible point. No total lies below that of x₀. */
  private static double best(double[] total, boolean simplex) {
    return CAP * total[0]
        + (simplex
            ? (1 - CAP) * Arrays.stream(total, 1, N).min().orElseThrow()
            : Arrays.stream(total, 1, N).map(each -> Math.min(0, each)).sum());
  }

  /** With h = 0.5 the decisions are 0, 0.5 and 1, then 0.5 after a step on the constraint. */
  @Test
  void aJobPlaysItsRowsInOrderAndJudgesEachBeforeItsStep() {
    Result result =
        Setup.solve(
            """
            {'objective': [{'type': 'absolute', 'A': [[1], [1], [1]], 'b': [3, 4, -1]}],
             'constraints': [{'type': 'linear', 'A': [[1]], 'atMost': 0.25}],
             'domain': {'type': 'ball', 'radius': 2}, 'epsilon': 0.5, 'method': {'type': 'online'}}""");
    assertThat(result.status()).isEqualTo(Status.GUARANTEED);
    assertThat(result.iterations()).isEqualTo(4);
    assertThat(result.online().meanLoss()).isCloseTo((3 + 3.5 + 1.5) / 3, within(1e-15));
    assertThat(result.online().regretBound())
        .isCloseTo(0.25 + 2 / (3 * 0.5) - 0.25 / 3, within(1e-15));
    assertThat(result.lowerBound()).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "}, 'epsilon': 0.1, 'domain': {'type': 'ball', 'radius': 9}",
        "}, 'epsilon': 1e-9, 'domain': {'type': 'ball', 'radius': 1e6}",
        ", 'thetaSquared': 9}, 'epsilon': 0.1",
        ", 'thetaSquared': 1e12}, 'epsilon': 1e-6"
      })
  void constraintsThatConflictEndAStudyBeforeItsFirstRound(String settings) {
    String json =
        """
        {'constraints': [{'type': 'linear', 'A': [[1, 2], [-3, 1], [0.7, -1.1]], 'atLeast': 1}],
         'method': {'type': 'online', 'objectiveLipschitz': 1%s}""";
    try (OpenProblem opened = Setup.openStudy(json.formatted(settings));
        Dialogue dialogue = Dialogue.begin(opened.problem())) {
      assertThat(dialogue.finished()).isTrue();
      assertThat(dialogue.result(0).status()).isEqualTo(Status.INFEASIBLE);
      assertThat(dialogue.result(0).conflict()).isNotEmpty();
    }
  }

  @Test
  void aLossThatBreaksTheConstantWithdrawsKappaAndPlayGoesOn() {
    String json =
        """
        {'variables': 1, 'domain': {'type': 'ball', 'radius': 1},
         'method': {'type': 'online', 'objectiveLipschitz': 1, 'horizon': 100}}""";
    try (OpenProblem opened = Setup.openStudy(json);
        Dialogue dialogue = Dialogue.begin(opened.problem())) {
      for (int round = 1; round <= 100; round++) {
        assertThat(dialogue.result(0).status()).isNull();
        play(dialogue, round, round % 2 == 0 ? 1 : -1);
      }
      assertThat(dialogue.result(0).status()).isEqualTo(Status.GUARANTEED);
      assertThat(dialogue.result(0).online().regretBound()).isCloseTo(0.1, within(1e-12));
      play(dialogue, 101, 1.01);
      assertThat(dialogue.result(0).status()).isEqualTo(Status.ASSUMPTION_FAILED);
      assertThat(dialogue.result(0).online().regretBound()).isNull();
      assertThat(dialogue.finished()).isFalse();
    }
  }

  private static void play(Dialogue dialogue, int round, double slope) {
    double[] x = dialogue.point();
    dialogue.play(new Evaluation(round, x, new double[] {slope * x[0]}, new double[][] {{slope}}));
  }
}
