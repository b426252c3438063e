package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.Draw;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Pairing;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Status;
import dev.switchback.method.switching.Scheme;
import dev.switchback.solve.switching.SwitchingEngine;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The theorems' bounds and the certificates, on problems whose optimum is known. */
class TheoremsTest {
  private static final List<MethodType> DETERMINISTIC =
      List.of(MethodType.MODEL, MethodType.NORMALIZED, MethodType.SWITCHING, MethodType.ADAPTIVE);

  /** Random settings. An unbounded domain gets the true Θ² if none can be derived. */
  private static Setup setup(MethodType type, KnownProblem known, Draw draw) {
    Setup setup = new Setup(type, draw.random.nextDouble(0.1, 0.3));
    setup.delta = draw.random.nextBoolean() ? 0 : draw.random.nextDouble(0.1);
    setup.rule = MethodSettings.ConstraintRule.values()[draw.random.nextInt(2)];
    Domain domain = known.program().domain();
    int n = domain.dimension();
    setup.start = draw.random.nextBoolean() ? null : draw.normal(n, 0.5);
    int choice = draw.random.nextInt(4);
    if (choice == 0) {
      setup.reference = new ReferenceSettings(ReferenceSettings.Type.POLYNOMIAL, null, null);
    } else if (choice == 1 && domain.bounded()) {
      double[] scales = draw.positive(n, 0.3, 0);
      setup.reference = new ReferenceSettings(ReferenceSettings.Type.EUCLIDEAN, scales, null);
    }
    if (!domain.bounded()) {
      setup.thetaSquared = 1.0;
      Scheme scheme = ((SwitchingEngine) setup.plan(known.program()).settled().engine()).scheme();
      setup.thetaSquared =
          new Pairing(scheme.reference(), null).divergence(known.answer(), scheme.start()) + 1e-6;
    }
    return setup;
  }

  private static KnownProblem draw(Draw draw) {
    Draw.Shape shape = Draw.Shape.values()[draw.random.nextInt(6)];
    return KnownProblem.of(draw, shape, draw.random.nextBoolean());
  }

  private static void assertGuarantee(
      KnownProblem known, Result result, double gap, double excess) {
    assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.GUARANTEED);
    assertThat(known.program().objective().value(result.x()) - known.optimum()).isLessThan(gap);
    assertThat(known.violation(result.x())).isLessThanOrEqualTo(excess);
    assertThat(result.guarantee()).isEqualTo(new Result.Guarantee(gap, excess, false));
    assertThat(result.lowerBound()).isLessThanOrEqualTo(known.optimum());
  }

  @Property(tries = 40, seed = "1")
  void everyMethodKeepsItsTheoremsBounds(@ForAll long seed) {
    try (Draw draw = new Draw(seed)) {
      KnownProblem known = draw(draw);
      for (MethodType type : DETERMINISTIC) {
        Setup setup = setup(type, known, draw);
        setup.stop = MethodSettings.Stop.THEOREM;
        Plan plan = setup.plan(known.program());
        Result result = Solver.solve(plan, Monitor.NONE).result();
        setup.type = MethodType.SWITCHING;
        ResolvedMethod constants = setup.plan(known.program()).method();
        double mf = constants.objectiveLipschitz();
        double mg = Vectors.maxAbs(constants.constraintLipschitz());
        boolean normalized = type == MethodType.NORMALIZED;
        assertGuarantee(
            known,
            result,
            (normalized ? mf : 1) * setup.epsilon + setup.delta,
            (normalized ? mg : 1) * setup.epsilon + setup.delta);
        double steps = 2 * constants.thetaSquared() / (setup.epsilon * setup.epsilon);
        if (normalized) {
          assertThat((double) result.iterations()).isEqualTo(Math.ceil(steps));
        } else if (type != MethodType.ADAPTIVE) {
          assertThat((double) result.iterations())
              .isLessThanOrEqualTo(Math.ceil(Math.pow(Math.max(mf, mg), 2) * steps));
        }
        assertThat((double) result.iterations()).isLessThanOrEqualTo(plan.worstCaseSteps());
      }
    }
  }

  @Property(tries = 20, seed = "2")
  void algorithmOneKeepsItsBoundsForOtherExponentsAndSteps(@ForAll long seed) {
    try (Draw draw = new Draw(seed)) {
      KnownProblem known =
          KnownProblem.of(draw, Draw.Shape.values()[draw.random.nextInt(2, 6)], false);
      Setup setup = new Setup(MethodType.MODEL, 0.5);
      setup.delta = draw.random.nextDouble(0.05);
      setup.exponent = draw.random.nextDouble(2, 3.5);
      setup.stop = MethodSettings.Stop.THEOREM;
      ResolvedMethod best = setup.plan(known.program()).method();
      setup.objectiveStep = best.objectiveStep() * draw.random.nextDouble(0.5, 1.5);
      setup.constraintStep = best.constraintStep() * draw.random.nextDouble(0.5, 1.5);
      Result result = setup.solve(known.program());
      assertGuarantee(known, result, 0.5 + setup.delta, 0.5 + setup.delta);
      double q = setup.exponent / (setup.exponent - 1);
      double mg = Vectors.maxAbs(best.constraintLipschitz());
      double productive =
          0.5 * setup.objectiveStep
              - Math.pow(setup.objectiveStep * best.objectiveLipschitz(), q) / q;
      double other = 0.5 * setup.constraintStep - Math.pow(setup.constraintStep * mg, q) / q;
      double credit =
          result.productiveSteps() * productive
              + (result.iterations() - result.productiveSteps()) * other;
      assertThat(credit - best.thetaSquared()).isBetween(-1e-9, Math.max(productive, other));
    }
  }

  @Property(tries = 120, seed = "3")
  void noBoundIsAboveTheOptimumAndOptimalMeansOptimal(@ForAll long seed) {
    try (Draw draw = new Draw(seed)) {
      KnownProblem known = draw(draw);
      int choice = draw.random.nextInt(6);
      Setup setup =
          setup(choice < 4 ? DETERMINISTIC.get(choice) : MethodType.STOCHASTIC, known, draw);
      setup.epsilon /= 3;
      Solution solution = Solver.solve(setup.plan(known.program()), Monitor.NONE);
      Result result = solution.result();
      assertThat(result.status())
          .as("%s", result.warnings())
          .isIn(Status.OPTIMAL, Status.GUARANTEED);
      assertThat(solution.trace())
          .filteredOn(entry -> entry.lowerBound() != null)
          .isNotEmpty()
          .allSatisfy(entry -> assertThat(entry.lowerBound()).isLessThanOrEqualTo(known.optimum()));
      if (result.status() == Status.OPTIMAL) {
        assertThat(result.objective() - known.optimum()).isLessThan(setup.epsilon + setup.delta);
        assertThat(known.violation(result.x()))
            .isLessThanOrEqualTo(result.method().feasibilityTolerance());
      }
    }
  }

  @Property(tries = 60, seed = "4")
  void wrongConstantsNeverGiveAFalseGlobalBound(@ForAll long seed) {
    try (Draw draw = new Draw(seed)) {
      KnownProblem known = draw(draw);
      Setup setup = setup(MethodType.SWITCHING, known, draw);
      setup.thetaSquared = draw.decades(2) / 100;
      setup.objectiveLipschitz = draw.random.nextBoolean() ? null : draw.decades(0.5);
      Result result = setup.solve(known.program());
      assertThat(result.status()).isIn(Status.OPTIMAL, Status.GUARANTEED, Status.ASSUMPTION_FAILED);
      Result.Certificate certificate = result.certificate();
      if (certificate != null
          && (certificate.scope() == Result.Scope.GLOBAL
              || Vectors.distance(certificate.center(), known.answer()) <= certificate.radius())) {
        assertThat(result.lowerBound()).isLessThanOrEqualTo(known.optimum());
      }
    }
  }

  @Property(tries = 4, seed = "5")
  void algorithmFourKeepsItsBoundsOver200Seeds(@ForAll long seed) {
    try (Draw draw = new Draw(seed)) {
      KnownProblem known =
          KnownProblem.of(draw, Draw.Shape.values()[draw.random.nextInt(2, 6)], false);
      Setup setup = new Setup(MethodType.STOCHASTIC, 0.15);
      setup.delta = draw.random.nextDouble(0.03);
      setup.batchSize = 1;
      setup.stop = MethodSettings.Stop.THEOREM;
      Set<Double> values = new HashSet<>();
      double meanGap = 0;
      for (setup.seed = 0L; setup.seed < 200; setup.seed++) {
        Result result = setup.solve(known.program());
        assertThat(result.status()).isEqualTo(Status.GUARANTEED);
        assertThat(result.guarantee().inExpectation()).isTrue();
        assertThat(known.violation(result.x())).isLessThanOrEqualTo(0.15 + setup.delta);
        assertThat(result.lowerBound()).isLessThanOrEqualTo(known.optimum());
        meanGap += (result.objective() - known.optimum()) / 200;
        values.add(result.objective());
      }
      assertThat(meanGap).isLessThanOrEqualTo(0.15 + setup.delta);
      assertThat(values).hasSizeGreaterThan(100);
      setup.seed = 7L;
      assertThat(values).contains(setup.solve(known.program()).objective());
    }
  }
}
