package dev.switchback.method.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.Draw;
import dev.switchback.function.HuberLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.Method;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.InteriorRoute;
import dev.switchback.method.newton.SmoothProblem.Addition;
import dev.switchback.method.newton.SmoothProblem.Design;
import dev.switchback.method.newton.SmoothProblem.Family;
import dev.switchback.verify.Verifier;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NewtonPathTest {
  record Outcome(Status status, double[] x, double objective, double bound, int steps) {}

  static Outcome solve(Program program, double[] start) {
    Verifier verifier = new Verifier(program, Tolerance.DEFAULT);
    Route.Candidate dual = new DualNewtonRoute().candidate(program);
    Route.Candidate chosen =
        dual != null ? dual : new NewtonRoute(InteriorRoute::openSubproblem).candidate(program);
    Task task = new Task(verifier, start, () -> false, (heap, offHeap) -> true);
    try (Method run = chosen.opener().open(task, Double.POSITIVE_INFINITY)) {
      int steps = 0;
      for (; run.verdict() == null; steps++) {
        run.step();
      }
      double[] x = run.standing().x();
      return new Outcome(
          run.verdict(), x, program.objective().value(x), verifier.lowerBound(x), steps);
    }
  }

  static Outcome solve(Program program) {
    return solve(program, new double[program.dimension()]);
  }

  /**
   * The program with a linear term that cancels one of its subgradients at x, which is then
   * optimal.
   */
  static Program planted(Program program, double[] x) {
    double[] c = new double[x.length];
    program.objective().evaluate(x, -1, c);
    return new Program(
        new SumTerm(List.of(program.objective(), new LinearTerm(c, 0))),
        program.constraints(),
        program.domain());
  }

  private static void assertFindsAPlantedOptimum(int m, int n, int kind, int seed) {
    assertFindsAPlantedOptimum(
        Family.values()[kind % 8],
        Addition.values()[kind / 8 % 8],
        Design.values()[kind % 7],
        m,
        n,
        seed);
  }

  private static void assertFindsAPlantedOptimum(
      Family family, Addition addition, Design design, int m, int n, int seed) {
    String name = "%s %s %s, %s × %s, seed %s".formatted(family, addition, design, m, n, seed);
    try (SmoothProblem problem = new SmoothProblem(family, addition, design, m, n, seed)) {
      Outcome natural = solve(problem.program());
      assertThat(natural.status).as(name).isEqualTo(Status.OPTIMAL);
      double[] x = natural.x.clone();
      Vectors.scale(0.7, x);
      Program program = planted(problem.program(), x);
      double optimum = program.objective().value(x);
      Outcome found = solve(program);
      assertThat(found.status).as(name).isEqualTo(Status.OPTIMAL);
      assertThat(found.objective).as(name).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
      assertThat(found.bound).as(name).isLessThanOrEqualTo(optimum + 1e-10 * Math.abs(optimum));
    }
  }

  @Test
  void everyLossAndPenaltyReachesAPlantedOptimum() {
    long before = NativeBufferPool.takenBytes();
    for (int kind = 0; kind < Integer.getInteger("newton.kinds", 64); kind++) {
      assertFindsAPlantedOptimum(400, 12, kind, kind);
    }
    assertThat(NativeBufferPool.takenBytes()).isLessThanOrEqualTo(before);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"20000, 60, 0, 64", "200, 500, 8, 48", "6000, 500, 0, 16"})
  void soDoSamplesWorkingSetsAndDiagonalModels(int m, int n, int from, int to) {
    for (int kind = from; kind < to; kind += 3) {
      assertFindsAPlantedOptimum(m, n, kind, kind);
    }
  }

  /** A wide ridge has a model of its own, and so has a lasso on many sparse columns. */
  @ParameterizedTest
  @CsvSource({
    "SQUARES, RIDGE, SCALED, 150, 600",
    "LOGISTIC, RIDGE, CORRELATED, 150, 600",
    "SQUARES, NON_NEGATIVE, SPARSE, 6000, 1200",
    "HUBER, LASSO, SPARSE, 6000, 1200"
  })
  void soDoStructuredModels(Family family, Addition addition, Design design, int m, int n) {
    assertFindsAPlantedOptimum(family, addition, design, m, n, 1);
  }

  @Test
  void aLassoOnOrthogonalColumnsIsSoftThresholdingWithExactZeros() {
    int n = 400;
    double[] b = new SplittableRandom(1).doubles(n, -2, 2).toArray();
    try (DenseMatrix twice = DenseMatrix.zeros(n, n)) {
      IntStream.range(0, n).forEach(j -> twice.set(j, j, 2));
      Term fit = new RowTerm(new LossRows(twice, b, new SquaredLoss()), Reduction.SUM, null);
      Term penalty =
          new PlacedTerm(
              NormTerm.of(SparseMatrix.identity(n), new double[n], 1), 4, Selection.all(n));
      double[] x = solve(new Program(new SumTerm(List.of(fit, penalty)), List.of(), Box.free(n))).x;
      for (int j = 0; j < n; j++) {
        double expected = Math.signum(b[j]) * Math.max(0, Math.abs(b[j]) - 1) / 2;
        assertThat(x[j]).isCloseTo(expected, within(expected == 0 ? 0 : 1e-12));
      }
    }
  }

  @Test
  void aSampledRunRepeatsOnOneThreadAndIsShorterFromItsOwnAnswer() {
    try (SmoothProblem problem =
        new SmoothProblem(Family.LOGISTIC, Addition.LASSO, Design.CORRELATED, 12_000, 50, 1)) {
      Outcome first = solve(problem.program());
      assertThat(first.status).isEqualTo(Status.OPTIMAL);
      assertThat(solve(problem.program(), first.x).steps).isLessThan(first.steps);
      Shards.limitThreads(1);
      assertThat(solve(problem.program()).x).isEqualTo(first.x);
    } finally {
      Shards.limitThreads(0);
    }
  }

  /** ½·Σ d_j·x_j² − Σ log x_j is least at 1/√d_j, and infinite at the start. */
  @ParameterizedTest
  @CsvSource({"1e-10", "1", "1e10"})
  void aStartOnTheEdgeOfALogarithmIsLeftInAnyUnits(double unit) {
    int n = 20;
    double[] d = new SplittableRandom(1).doubles(n, unit, 9 * unit).toArray();
    try (DenseMatrix p = DenseMatrix.zeros(n, n)) {
      IntStream.range(0, n).forEach(j -> p.set(j, j, d[j]));
      Term objective =
          new SumTerm(
              List.of(
                  new QuadraticTerm(p, new double[n], 0),
                  Draw.penalty(new NegativeLogLoss(), Vectors.filled(n, 1))));
      Outcome found =
          solve(new Program(objective, List.of(), new Box(new double[n], Box.free(n).upper())));
      assertThat(found.status).isEqualTo(Status.OPTIMAL);
      IntStream.range(0, n)
          .forEach(j -> assertThat(found.x[j] * Math.sqrt(d[j])).isCloseTo(1, within(1e-4)));
    }
  }

  @Test
  void anExactFitIsProvedAndAnUnboundedProblemGivesWay() {
    try (DenseMatrix a = DenseMatrix.of(new double[][] {{1, 2}, {3, 4.1}, {0.7, 1}})) {
      double[] b = new double[3];
      a.multiply(new double[] {0.3, -1.7}, b);
      Term fit = new RowTerm(new LossRows(a, b, new HuberLoss(1)), Reduction.SUM, null);
      Outcome exact = solve(new Program(fit, List.of(), Box.free(2)));
      assertThat(exact.status).isEqualTo(Status.OPTIMAL);
      assertThat(exact.x).containsExactly(new double[] {0.3, -1.7}, within(1e-12));
      Term falling = new SumTerm(List.of(fit, new LinearTerm(new double[] {100, 0}, 0)));
      assertThat(solve(new Program(falling, List.of(), Box.free(2))).status)
          .isEqualTo(Status.NUMERICAL_ERROR);
    }
  }
}
