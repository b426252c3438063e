package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.Draw;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.switching.SwitchingMethod;
import dev.switchback.problem.OpenProblem;
import dev.switchback.solve.switching.SwitchingEngine;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned step: it allocates nothing, and goes where the paper's plain loop goes. */
class StepTest {
  @ParameterizedTest
  @EnumSource(Draw.Shape.class)
  void aStepAllocatesNothing(Draw.Shape shape) {
    try (Draw draw = new Draw(shape.ordinal())) {
      for (MethodType type :
          List.of(MethodType.SWITCHING, MethodType.ADAPTIVE, MethodType.STOCHASTIC)) {
        Setup setup = new Setup(type, type == MethodType.ADAPTIVE ? 0.003 : 0.02);
        setup.thetaSquared = 1e4;
        setup.stop = MethodSettings.Stop.THEOREM;
        KnownProblem known = KnownProblem.of(draw, shape, true);
        setup.start = known.answer();
        assertAllocatesNothing(setup.plan(known.program()));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 6, 7})
  void norDoesOneOnThePapersProblem(int algorithm) {
    try (OpenProblem problem = Setup.open(PaperExperiment.of(0, 1).json(algorithm, 32))) {
      assertAllocatesNothing(problem.plan());
    }
  }

  @Test
  void norDoesARoundOfAnOnlineJob() {
    try (Draw draw = new Draw(1)) {
      Term losses = distances(draw, 4000, 3);
      Program program = new Program(losses, List.of(), draw.domain(Draw.Shape.SIMPLEX, 3));
      assertAllocatesNothing(new Setup(MethodType.ONLINE, 0.1).plan(program));
    }
  }

  private static SwitchingMethod loop(Plan plan) {
    return ((SwitchingEngine) plan.settled().engine()).loop(plan.settled().tolerance(), false, 0);
  }

  /** Loading classes and compiling allocate now and then, but not in every stretch. */
  private static void assertAllocatesNothing(Plan plan) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    SwitchingMethod method = loop(plan);
    long least = Long.MAX_VALUE;
    for (int stretch = 0; stretch < 6; stretch++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int k = 0; k < 500; k++) {
        method.step();
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(method.verdict()).isNull();
    assertThat(least).as("%s", plan.method().type()).isZero();
  }

  /** The twin takes Algorithms 3 and 7 from the paper, with a full product at every step. */
  @ParameterizedTest
  @CsvSource({"MAX, true", "FIRST, true", "MAX, false", "FIRST, false"})
  void trackedRowsGiveTheStepsOfTheTextbookLoop(MethodSettings.ConstraintRule rule, boolean ball) {
    try (Draw draw = new Draw(3)) {
      int n = 41;
      double[][] a = draw.normalRows(20, n);
      Domain domain =
          ball
              ? new Ball(draw.normal(n, 0.05), 1)
              : new Box(Vectors.filled(n, -0.2), Vectors.filled(n, 0.2));
      Term f = distances(draw, 10, n);
      List<Constraint> rows =
          List.of(
              band(draw, Arrays.copyOfRange(a, 0, 7)), band(draw, Arrays.copyOfRange(a, 7, 20)));
      Setup setup = new Setup(MethodType.SWITCHING, 0.05);
      setup.rule = rule;
      setup.stop = MethodSettings.Stop.THEOREM;
      Plan plan = setup.plan(new Program(f, rows, domain));
      SwitchingMethod method = loop(plan);
      double[] x = plan.settled().start().clone();
      while (method.verdict() == null) {
        textbookStep(x, f, a, rule == MethodSettings.ConstraintRule.FIRST);
        domain.project(x);
        method.step();
        assertThat(Vectors.distance(method.point(), x)).isLessThan(1e-10);
      }
      assertThat(method.steps() - method.productiveSteps()).isGreaterThan(1000);
    }
  }

  private static Term distances(Draw draw, int points, int n) {
    return new RowTerm(
        new DistanceRows(draw.dense(draw.normalRows(points, n))), Reduction.MEAN, null);
  }

  /** −0.3 ≤ Ax ≤ 0. */
  private static Constraint band(Draw draw, double[][] a) {
    return new LinearConstraint(
        "rows",
        draw.matrix(a),
        Selection.all(a[0].length),
        Vectors.filled(a.length, -0.3),
        new double[a.length]);
  }

  private static void textbookStep(double[] x, Term f, double[][] a, boolean first) {
    double[] chosen = null;
    double worst = 0.05;
    for (double[] row : a) {
      double excess = Math.max(Vectors.dot(row, x), -0.3 - Vectors.dot(row, x));
      if (excess > worst && (chosen == null || !first)) {
        chosen = row;
        worst = excess;
      }
    }
    if (chosen == null) {
      f.evaluate(x.clone(), -0.05, x);
      return;
    }
    double largest = Arrays.stream(a).mapToDouble(Vectors::norm).max().orElseThrow();
    double lipschitz = first ? Vectors.norm(chosen) : largest;
    double sign = Math.signum(Vectors.dot(chosen, x));
    Vectors.addScaled(-sign * 0.05 / (lipschitz * lipschitz), chosen, x);
  }
}
