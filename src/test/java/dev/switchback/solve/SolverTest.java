package dev.switchback.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.Draw;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.switching.SwitchingMethod;
import dev.switchback.problem.OpenProblem;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolverTest {
  private static final String ENDLESS =
      """
      {'objective': [{'type': 'distance', 'points': [[9, 1], [2, 8], [-4, 3]]}], 'epsilon': 1e-5,
       'domain': {'type': 'ball', 'radius': 10}, 'method': {'type': '%s', 'stop': 'theorem'},
       'limits': %s}""";

  @Test
  void limitsActOnTheirThresholds() {
    Limits limits = new Limits(2, 10);
    assertThat(Stopping.limit(limits, 9, 1.999, false)).isNull();
    assertThat(Stopping.limit(limits, 10, 0, false)).isEqualTo(Result.Limit.ITERATIONS);
    assertThat(Stopping.limit(limits, 0, 2, false)).isEqualTo(Result.Limit.TIME);
    assertThat(Stopping.limit(limits, 10, 2, true)).isEqualTo(Result.Limit.CANCELLED);
  }

  @ParameterizedTest
  @CsvSource({
    "OPTIMAL, 10, 0.25, 9.5, true",
    "OPTIMAL, 10, 0.26, 9.5, false",
    "OPTIMAL, 10, 0, 9.49, false",
    "OPTIMAL, 1000, 0, 990, true",
    "OPTIMAL, 1000, 0, 989, false",
    "OPTIMAL, 10, 0, -Infinity, false",
    "OPTIMAL, NaN, 0, 9.5, false",
    "OPTIMAL, 10, NaN, 9.5, false",
    "GUARANTEED, 10, 1, -Infinity, true",
    "GUARANTEED, 10, 1.01, -Infinity, false",
    "GUARANTEED, Infinity, 0, -Infinity, false"
  })
  void aVerdictStandsOnlyIfFreshFiguresBearItOut(
      Status verdict, double objective, double violation, double bound, boolean stands) {
    Figures figures = new Figures(objective, new double[0][], violation);
    assertThat(Stopping.confirmed(verdict, figures, bound, new Tolerance(0.5, 0.01, 0.25), 1))
        .isEqualTo(stands);
  }

  @ParameterizedTest
  @ValueSource(strings = {"switching", "stochastic"})
  void theTraceIsThinnedAndEndsInTheResult(String method) {
    try (OpenProblem problem = Setup.open(ENDLESS.formatted(method, "{'iterations': 200000}"))) {
      Solution solution = Solver.solve(problem.plan(), Monitor.NONE);
      List<Progress> trace = solution.trace();
      assertThat(solution.result().limit()).isEqualTo(Result.Limit.ITERATIONS);
      assertThat(solution.result().iterations()).isEqualTo(200_000);
      assertThat(trace).hasSizeBetween(100, 400);
      assertThat(trace).extracting(Progress::iteration).isSorted().doesNotHaveDuplicates();
      assertThat(trace).extracting(Progress::fraction).isSorted();
      assertThat(trace.get(0).x()).containsExactly(0, 0);
      assertThat(trace.get(trace.size() - 1).x()).containsExactly(solution.result().x());
    }
  }

  @Test
  void aCancellationKeepsTheBestPoint() {
    Monitor monitor =
        new Monitor() {
          private int asked;

          @Override
          public boolean cancelled() {
            return ++asked > 1000;
          }
        };
    try (OpenProblem problem = Setup.open(ENDLESS.formatted("switching", "{}"))) {
      Result result = Solver.solve(problem.plan(), monitor).result();
      assertThat(result.limit()).isEqualTo(Result.Limit.CANCELLED);
      assertThat(result.iterations()).isEqualTo(1000);
      assertThat(result.objective()).isLessThan(Math.hypot(9, 1) + Math.hypot(2, 8) + 5);
      assertThat(result.guarantee()).isNull();
    }
  }

  @ParameterizedTest
  @EnumSource(Draw.Shape.class)
  void aStepAllocatesNothing(Draw.Shape shape) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Draw draw = new Draw(shape.ordinal())) {
      for (MethodType type :
          List.of(MethodType.SWITCHING, MethodType.ADAPTIVE, MethodType.STOCHASTIC)) {
        Setup setup = new Setup(type, type == MethodType.ADAPTIVE ? 0.003 : 0.02);
        setup.thetaSquared = 1e4;
        setup.stop = MethodSettings.Stop.THEOREM;
        KnownProblem known = KnownProblem.of(draw, shape, true);
        setup.start = known.answer();
        SwitchingMethod method = setup.plan(known.program()).openSwitching(false, 0);
        // Loading classes and compiling allocate now and then, but not in every stretch.
        long least = Long.MAX_VALUE;
        for (int stretch = 0; stretch < 6; stretch++) {
          long before = threads.getCurrentThreadAllocatedBytes();
          for (int k = 0; k < 500; k++) {
            method.step();
          }
          least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(method.verdict()).isNull();
        assertThat(least).as("%s", type).isZero();
      }
    }
  }

  /** The twin takes Algorithms 3 and 7 from the paper, with a full product at every step. */
  @ParameterizedTest
  @EnumSource(MethodSettings.ConstraintRule.class)
  void trackedRowsGiveTheStepsOfTheTextbookLoop(MethodSettings.ConstraintRule rule) {
    try (Draw draw = new Draw(3)) {
      int n = 40;
      double[][] a = draw.normalRows(20, n);
      Ball ball = new Ball(draw.normal(n, 0.05), 1);
      Term f =
          new RowTerm(new DistanceRows(draw.dense(draw.normalRows(10, n))), Reduction.MEAN, null);
      Constraint rows =
          new LinearConstraint(
              "rows", draw.dense(a), Selection.all(n), Vectors.filled(20, -0.3), new double[20]);
      Setup setup = new Setup(MethodType.SWITCHING, 0.05);
      setup.rule = rule;
      setup.stop = MethodSettings.Stop.THEOREM;
      Plan plan = setup.plan(new Program(f, List.of(rows), ball));
      SwitchingMethod method = plan.openSwitching(false, 0);
      double[] x = plan.start().clone();
      while (method.verdict() == null) {
        textbookStep(x, f, a, rule == MethodSettings.ConstraintRule.FIRST);
        ball.project(x);
        method.step();
        assertThat(Vectors.distance(method.point(), x)).isLessThan(1e-10);
      }
      assertThat(method.steps() - method.productiveSteps()).isGreaterThan(1000);
    }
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
