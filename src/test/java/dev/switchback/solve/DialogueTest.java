package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.Draw;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.problem.OpenProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solves in which the client holds the objective and one of the constraints. */
class DialogueTest {
  private static final List<MethodType> METHODS =
      List.of(
          MethodType.LEVEL,
          MethodType.ADAPTIVE,
          MethodType.SWITCHING,
          MethodType.NORMALIZED,
          MethodType.MODEL);

  /** The service keeps the linear rows. The client's values lie up to δ below the true ones. */
  private record Case(KnownProblem known, Problem problem) {
    static Case of(Draw draw, MethodType type, double delta) {
      KnownProblem known =
          KnownProblem.of(draw, Draw.Shape.values()[draw.random.nextInt(2, 6)], false);
      Setup setup = new Setup(MethodType.SWITCHING, type == MethodType.LEVEL ? 1e-6 : 0.15);
      ResolvedMethod constants = setup.plan(known.program()).method();
      setup.type = type;
      setup.delta = delta;
      if (type != MethodType.LEVEL) {
        setup.stop = MethodSettings.Stop.values()[draw.random.nextInt(2)];
        setup.objectiveLipschitz = constants.objectiveLipschitz();
        setup.constraintLipschitz = constants.constraintLipschitz();
      }
      Program all = known.program();
      Term none = new SumTerm(List.of());
      return new Case(
          known, setup.problem(new Program(none, all.constraints().subList(0, 1), all.domain())));
    }

    Evaluation evaluate(long round, double[] x) {
      ConvexConstraint curved = (ConvexConstraint) known.program().constraints().get(1);
      SplittableRandom noise = new SplittableRandom(round);
      double delta = problem.accuracy().delta();
      double[][] slopes = new double[2][x.length];
      double[] values = {
        known.program().objective().evaluate(x, 1, slopes[0]) - delta * noise.nextDouble(),
        curved.term().evaluate(x, 1, slopes[1]) - curved.atMost() - delta * noise.nextDouble()
      };
      return new Evaluation(round, x, values, slopes);
    }
  }

  @Property(tries = 40, seed = "1")
  void boundsGapsAndViolationsHoldForTheTrueFunctionsInEveryRound(@ForAll long seed) {
    for (MethodType type : METHODS) {
      try (Draw draw = new Draw(seed)) {
        Case study = Case.of(draw, type, draw.random.nextBoolean() ? 0 : 0.02);
        try (Dialogue dialogue = Dialogue.begin(study.problem(), 1)) {
          for (long round = 1; !dialogue.finished(); round++) {
            assertThat(round).as("%s", type).isLessThan(type == MethodType.LEVEL ? 2000 : 1000000);
            dialogue.play(study.evaluate(round, dialogue.point()));
            if (round < 50 || dialogue.finished()) {
              assertTrueOf(study.known(), dialogue.result(0));
            }
          }
          assertClaim(study, dialogue.result(0));
        }
      }
    }
  }

  private static void assertTrueOf(KnownProblem known, Result result) {
    if (result.lowerBound() != null) {
      assertThat(result.lowerBound()).isLessThanOrEqualTo(known.optimum() + 1e-12);
    }
    if (result.gap() != null) {
      assertThat(known.program().objective().value(result.x()) - known.optimum())
          .isLessThanOrEqualTo(result.gap() + 1e-12);
    }
    if (result.maxViolation() != null) {
      assertThat(known.violation(result.x())).isLessThanOrEqualTo(result.maxViolation() + 1e-12);
    }
  }

  private static void assertClaim(Case study, Result result) {
    Accuracy asked = study.problem().accuracy();
    assertThat(result.status()).as("%s", result).isIn(Status.OPTIMAL, Status.GUARANTEED);
    assertThat(result.warnings()).noneMatch(warning -> warning.contains("convexity"));
    assertThat(result.maxViolation())
        .isLessThanOrEqualTo(result.method().feasibilityTolerance() + 1e-12);
    if (result.status() == Status.OPTIMAL) {
      assertThat(result.gap()).isBetween(asked.delta(), asked.epsilon() + asked.delta());
    } else {
      assertThat(study.known().program().objective().value(result.x()) - study.known().optimum())
          .isLessThanOrEqualTo(result.guarantee().objectiveGap());
    }
  }

  @Property(tries = 12, seed = "2")
  void aDialogueThatIsRebuiltGoesOnBitForBit(@ForAll long seed) {
    for (MethodType type : METHODS) {
      try (Draw draw = new Draw(seed);
          Draw twin = new Draw(seed)) {
        assertRebuiltAlike(Case.of(draw, type, 0), Case.of(twin, type, 0).problem());
      }
    }
  }

  private static void assertRebuiltAlike(Case study, Problem copy) {
    byte[] saved = null;
    List<Evaluation> since = new ArrayList<>();
    try (Dialogue live = Dialogue.begin(study.problem(), 1)) {
      for (long round = 1; round <= 300 && !live.finished(); round++) {
        since.add(study.evaluate(round, live.point()));
        live.play(since.get(since.size() - 1));
        Result result = live.result(0);
        byte[] state = live.save().orElse(null);
        if (state != null) {
          saved = state;
          since.clear();
        }
        if (round % 32 == 3 || live.finished()) {
          try (Dialogue rebuilt =
              saved == null ? Dialogue.begin(copy, 1) : Dialogue.restore(copy, saved)) {
            since.forEach(rebuilt::play);
            assertThat(rebuilt.point()).isEqualTo(live.point());
            assertThat(rebuilt.result(0)).usingRecursiveComparison().isEqualTo(result);
          }
        }
      }
    }
  }

  @Test
  void theSavedStateAndTheRoundsAfterItDoNotGrowWithAge() {
    String json =
        """
        {'variables': 1, 'domain': {'type': 'ball', 'radius': 1}, 'epsilon': 1e-4,
         'method': {'type': 'adaptive', 'stop': 'theorem'}}""";
    List<Integer> sizes = new ArrayList<>();
    try (OpenProblem opened = Setup.openStudy(json);
        Dialogue dialogue = Dialogue.begin(opened.problem())) {
      for (int round = 1; round <= 6400; round++) {
        double[] x = dialogue.point();
        dialogue.play(cut(round, x, Math.abs(x[0] - 0.3), Math.signum(x[0] - 0.3)));
        dialogue.save().ifPresent(state -> sizes.add(state.length));
      }
    }
    assertThat(sizes).hasSize(100);
    assertThat(sizes.subList(10, 100)).containsOnly(sizes.get(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"level", "adaptive"})
  void aConcaveFunctionIsFoundOutAndNothingIsClaimed(String method) {
    Result result =
        run(
            """
            {'variables': 1, 'domain': {'type': 'box', 'lower': -10, 'upper': 10}, 'epsilon': 0.01,
             'method': {'type': '%s'}}"""
                .formatted(method),
            x -> new double[] {-x * x - x, -2 * x - 1});
    assertThat(result.status()).isEqualTo(Status.ASSUMPTION_FAILED);
    assertThat(result.warnings().get(0)).startsWith("Rounds 1 and 2 contradict the convexity");
    assertThat(result.lowerBound()).isNull();
    assertThat(result.guarantee()).isNull();
  }

  /** (x − 3)² + |x| is least at 2.5, and within x ≤ 2 at 2. */
  @ParameterizedTest
  @ValueSource(strings = {"level", "adaptive"})
  void theProblemsOwnTermsAndConstraintsAreAdded(String method) {
    Result result =
        run(
            """
            {'variables': 1, 'objective': [{'type': 'absolute'}], 'epsilon': 0.003,
             'constraints': [{'type': 'linear', 'A': [[1]], 'atMost': 2}],
             'domain': {'type': 'box', 'lower': -4, 'upper': 4}, 'method': {'type': '%s'}}"""
                .formatted(method),
            x -> new double[] {(x - 3) * (x - 3), 2 * (x - 3)});
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isBetween(3 - 0.003, 3 + 0.003);
    assertThat(result.lowerBound()).isLessThanOrEqualTo(3);
  }

  @Test
  void aLevelStudyNeedsNothingButItsSizeAndKnowsAnUnboundedFunction() {
    Result far = run("{'variables': 1}", x -> new double[] {Math.abs(x - 1e4), x < 1e4 ? -1 : 1});
    assertThat(far.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Vectors.distance(far.x(), new double[] {1e4})).isLessThan(1e-8);
    assertThat(run("{'variables': 1}", x -> new double[] {x, 1}).status())
        .isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void theLimitOnIterationsCountsRounds() {
    Result result =
        run(
            "{'variables': 1, 'limits': {'iterations': 2}}",
            x -> new double[] {Math.abs(x - 1e4), -1});
    assertThat(result.limit()).isEqualTo(Result.Limit.ITERATIONS);
    assertThat(result.iterations()).isEqualTo(2);
  }

  /** The client's two constraints, x ≤ −1 and x ≥ 1, cannot both hold. */
  @ParameterizedTest
  @ValueSource(strings = {"level", "adaptive"})
  void theClientsConstraintsCanConflict(String method) {
    Result result =
        run(
            """
            {'variables': 1, 'domain': {'type': 'ball', 'radius': 5}, 'epsilon': 0.1,
             'method': {'type': '%s'}}"""
                .formatted(method),
            x -> new double[] {x, 1, x + 1, 1, 1 - x, -1});
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.conflict())
        .extracting(Result.Conflict::name)
        .containsExactlyInAnyOrder("client/0", "client/1");
  }

  /** Plays functions of one variable, each given as a value and then a slope, to the end. */
  private static Result run(String json, DoubleFunction<double[]> client) {
    try (OpenProblem opened = Setup.openStudy(json);
        Dialogue dialogue = Dialogue.begin(opened.problem(), client.apply(0).length / 2 - 1)) {
      for (int round = 1; round < 100_000 && !dialogue.finished(); round++) {
        double[] x = dialogue.point();
        dialogue.play(cut(round, x, client.apply(x[0])));
      }
      return dialogue.result(0);
    }
  }

  private static Evaluation cut(int round, double[] x, double... pairs) {
    double[] values = new double[pairs.length / 2];
    double[][] slopes = new double[values.length][];
    Arrays.setAll(values, p -> pairs[2 * p]);
    Arrays.setAll(slopes, p -> new double[] {pairs[2 * p + 1]});
    return new Evaluation(round, x, values, slopes);
  }
}
