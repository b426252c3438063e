package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.function.Composite;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.cut.CutOracle;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fast path against the same problem in a form that the path does not recognise. */
class ShortcutsTest {
  private static Term hidden(Term term) {
    return new MaxTerm(List.of(term));
  }

  private static Run assertSameAsSlowTwin(Program program, Program twin) {
    Run fast = Run.of(program);
    Run slow = Run.of(twin);
    assertThat(List.of(fast, slow)).extracting(Run::status).containsOnly(Status.OPTIMAL);
    double rounding = 1e-12 * Math.abs(slow.objective());
    assertThat(fast.objective())
        .isCloseTo(program.objective().value(fast.standing().x()), within(rounding));
    assertThat(fast.violation(program)).isLessThanOrEqualTo(1e-6);
    // A point within the tolerance of a constraint may lie below the optimum by about the gap.
    double slack = program.constraints().isEmpty() ? rounding : 1e-6 * Math.abs(slow.objective());
    assertThat(fast.lowerBound()).isLessThanOrEqualTo(slow.objective() + slack);
    assertThat(slow.lowerBound()).isLessThanOrEqualTo(fast.objective() + slack);
    return fast;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void screenedRows(int seed) {
    try (Data data = new Data(seed)) {
      Workloads workloads = new Workloads(data);
      Program program =
          switch (seed % 5) {
            case 0 -> workloads.fit(6000, 10, KinkedLoss.quantile(0.9), Reduction.SUM);
            case 1 -> workloads.fit(6000, 10, KinkedLoss.ABSOLUTE, Reduction.MAX);
            case 2 -> workloads.falseAlarm(14_000, 10);
            case 3 -> workloads.portfolio(6000, 10);
            default -> workloads.ridgeSvm(6000, 10, 1e-3);
          };
      assertThat(new CutOracle(program).screens()).isNotEmpty();
      List<Constraint> rules =
          program.constraints().stream()
              .map(
                  c ->
                      c instanceof ConvexConstraint convex
                          ? new ConvexConstraint("", hidden(convex.term()), convex.atMost())
                          : c)
              .toList();
      assertSameAsSlowTwin(
          program, new Program(hidden(program.objective()), rules, program.domain()));
    }
  }

  /** The rows are sorted by their response, and three of them alone have a large last column. */
  private static Term awkwardFit(Data data, Reduction reduction) {
    double[][] a = data.normal(50_000, 9);
    double[] b = Data.times(a, data.normal(9));
    Arrays.setAll(b, i -> b[i] + 10.0 * i / b.length + data.random.nextGaussian());
    for (int i = 0; i < a.length; i++) {
      a[i][0] = 1;
      a[i][8] = i % 20_000 == 11 ? 1 : 0;
      b[i] += 1000 * a[i][8];
    }
    return data.rows(a, b, KinkedLoss.quantile(0.7), reduction);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSampleThatMissesAColumn(int seed) {
    try (Data data = new Data(seed)) {
      Term fit = awkwardFit(data, seed % 2 == 0 ? Reduction.SUM : Reduction.cvar(0.3));
      Program program = new Program(fit, List.of(), Box.free(9));
      assertThat(SampledStart.of(program, new double[9], () -> false)).isNotNull();
      assertSameAsSlowTwin(program, new Program(hidden(fit), List.of(), Box.free(9)));
    }
  }

  /** A run may be stopped after any step, and must then report the term's own value. */
  @Test
  void noEstimateIsEverReported() {
    try (Data data = new Data(5)) {
      Program program = new Workloads(data).fit(8000, 12, KinkedLoss.ABSOLUTE, Reduction.MAX);
      try (LevelMethod method =
          new LevelMethod(program, new double[12], Run.DEFAULT, () -> false)) {
        while (method.verdict() == null) {
          method.step();
          Standing standing = method.standing();
          assertThat(standing.objective())
              .isCloseTo(program.objective().value(standing.x()), withinPercentage(1e-10));
        }
      }
    }
  }

  @Test
  void theAnswerDoesNotDependOnTheThreads() {
    try (Data data = new Data(4)) {
      Program program = new Program(awkwardFit(data, Reduction.SUM), List.of(), Box.free(9));
      double[] shared = Run.of(program).standing().x();
      Shards.limitThreads(1);
      assertThat(Run.of(program).standing().x()).containsExactly(shared);
    } finally {
      Shards.limitThreads(0);
    }
  }

  /** Wherever the first step is interrupted, it leaves a run that can report and go on. */
  @Test
  void theSetUpCanBeInterrupted() {
    try (Data data = new Data(6)) {
      Program program = new Program(awkwardFit(data, Reduction.SUM), List.of(), Box.free(9));
      double optimum = Run.of(program).objective();
      for (int polls : new int[] {0, 1, 3, 9}) {
        AtomicInteger left = new AtomicInteger(polls);
        LevelMethod method =
            new LevelMethod(program, new double[9], Run.DEFAULT, () -> left.getAndDecrement() <= 0);
        method.step();
        assertThat(method.search()).isNull();
        assertThat(method.standing().bound()).isNull();
        left.set(Integer.MAX_VALUE);
        assertThat(Run.of(method).objective()).isCloseTo(optimum, withinPercentage(2e-4));
      }
    }
  }

  /** Odd seeds leave an intercept without a ridge. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void dualAscent(int seed) {
    try (Data data = new Data(seed)) {
      int n = 110;
      double[][] a = data.normal(40, n);
      Arrays.stream(a).forEach(row -> row[0] = 1);
      double[] b = data.normal(a.length);
      Matrix matrix = data.matrix(a);
      LossRows rows =
          seed % 3 == 0
              ? LossRows.hinge(matrix, Arrays.stream(b).map(Math::signum).toArray())
              : new LossRows(matrix, b, KinkedLoss.quantile(0.3));
      Term loss = new RowTerm(rows, Reduction.MEAN, data.random.doubles(a.length).toArray());
      double[] ridges = data.random.doubles(n, 0.1, 1).toArray();
      ridges[0] *= 1 - seed % 2;
      Term ridge =
          new RowTerm(
              new LossRows(SparseMatrix.identity(n), new double[n], new SquaredLoss()),
              Reduction.SUM,
              ridges);
      Program program = new Program(Data.sum(loss, ridge), List.of(), Box.free(n));
      assertThat(
              DualAscentPhase.of(
                  new LevelProblem(new Verifier(program, Run.DEFAULT), new CutOracle(program))))
          .isNotNull();
      Run fast =
          assertSameAsSlowTwin(
              program, new Program(Data.sum(hidden(loss), ridge), List.of(), Box.free(n)));
      assertThat(fast.evaluations()).isLessThan(30);
    }
  }

  /** With orthonormal columns, the lasso's answer is the data shrunk towards 0 and then clipped. */
  @ParameterizedTest
  @ValueSource(ints = {30, 150, 3000})
  void exactPenaltiesAndBounds(int n) {
    try (Data data = new Data(n)) {
      double[] b = data.normal(n);
      Term loss =
          new RowTerm(
              new LossRows(SparseMatrix.identity(n), b, new SquaredLoss()), Reduction.SUM, null);
      Term objective =
          Data.sum(
              loss,
              Data.penalty(n, KinkedLoss.ABSOLUTE, 1),
              Data.penalty(n, new SquaredLoss(), 0.25));
      double[] answer = new double[n];
      Arrays.setAll(
          answer, j -> Math.min(0.7, Math.signum(b[j]) * Math.max(0, Math.abs(b[j]) - 0.5) / 1.25));
      Box box = new Box(Vectors.filled(n, -Data.INF), Vectors.filled(n, 0.7));
      Run run = Run.of(new Program(objective, List.of(), box));
      double optimum = objective.value(answer);
      assertThat(run.status()).isEqualTo(Status.OPTIMAL);
      assertThat(run.lowerBound()).isBetween(optimum * (1 - 1e-6), optimum);
    }
  }

  /** The columns' means hide from a diagonal metric what the centred data show at once. */
  @Test
  void aLassoWithUncentredColumnsHasTheCentredOptimum() {
    try (Data data = new Data(2)) {
      int n = 112;
      double[][] a = data.normal(200, n);
      Arrays.stream(a).forEach(row -> row[0] = 1);
      double[] b = Data.times(a, data.normal(n));
      Term l1 =
          new PlacedTerm(
              Data.penalty(n - 1, KinkedLoss.ABSOLUTE, 0.05),
              1,
              Selection.of(n, IntStream.range(1, n).toArray()));
      Program centred =
          new Program(
              Data.sum(data.rows(a, b, new SquaredLoss(), Reduction.MEAN), l1),
              List.of(),
              Box.free(n));
      Arrays.stream(a).forEach(row -> Vectors.addScaled(1, new double[] {0, 2000, 50, 170}, row));
      Term loss = data.rows(a, b, new SquaredLoss(), Reduction.MEAN);
      assertSameAsSlowTwin(new Program(Data.sum(loss, l1), List.of(), Box.free(n)), centred);
    }
  }

  @Test
  void aWideLasso() {
    try (Data data = new Data(1)) {
      Program program = new Workloads(data).lasso(100, 1200);
      Run run = Run.of(program);
      assertThat(run.status()).isEqualTo(Status.OPTIMAL);
      assertThat(run.lowerBound()).isLessThanOrEqualTo(byProximalSteps(program));
      assertThat(run.objective()).isCloseTo(byProximalSteps(program), withinPercentage(2e-4));
    }
  }

  /** Plain shrinkage steps, each under 1/L for L = 2·(1 + √12)². */
  private static double byProximalSteps(Program lasso) {
    Composite split = Composite.split(lasso.objective(), lasso.dimension());
    double[] x = new double[lasso.dimension()];
    double step = 0.02;
    for (int k = 0; k < 3000; k++) {
      split.rest().evaluate(x.clone(), -step, x);
      Arrays.setAll(
          x, j -> Math.signum(x[j]) * Math.max(0, Math.abs(x[j]) - step * split.simple().l1()[j]));
    }
    return lasso.objective().value(x);
  }
}
