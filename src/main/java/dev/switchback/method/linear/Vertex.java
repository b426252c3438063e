package dev.switchback.method.linear;

import dev.switchback.geometry.Simplex;
import dev.switchback.highs.Highs;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.engine.Sensitivity;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * An optimal basic solution by HiGHS's simplex method, which the verifier has yet to check.
 *
 * @param sensitivity null unless it was asked for
 */
record Vertex(double[] x, Multipliers multipliers, @Nullable Sensitivity sensitivity) {
  static final String SIMPLEX = "simplex";

  /** The verifier asks for more digits than HiGHS's default of 1e-7 gives. */
  private static final double TOLERANCE = 1e-9;

  private static final int POLL_MILLIS = 20;

  /** An optimal point of a linear program, with its multipliers by constraint and row. */
  record Start(double[] x, double[][] multipliers) {}

  /**
   * Null unless HiGHS finds an optimum.
   *
   * @param program the task's own, or a part of it
   * @param start from which to cross over; null to presolve and begin afresh
   * @throws CancellationException once the task is interrupted
   */
  static @Nullable Vertex find(Task task, Program program, @Nullable Start start, boolean ranges) {
    Allowance allowance = new Allowance(task.interrupted(), task.memory()::reserve);
    try (MatrixForm form = MatrixForm.of(program, false, allowance);
        Highs highs = Highs.open(task.interrupted())) {
      double largest = Vectors.maxAbs(form.program().cost());
      double scale = largest > 0 ? Math.scalb(1.0, 4 - Math.getExponent(largest)) : 1;
      double[] cost = form.program().cost().clone();
      Vectors.scale(scale, cost);
      LinearProgram linear = form.program().withCost(cost, 0);
      HighsMemory memory = new HighsMemory(task.memory(), highs);
      memory.admit(linear);
      highs
          .option("small_matrix_value", 1e-12)
          .option("large_matrix_value", Double.POSITIVE_INFINITY)
          .option("solver", "simplex");
      Highs.Basis basis =
          start == null
              ? null
              : Crossover.basis(highs, linear, start.x, duals(program, linear, start, scale));
      highs
          .option("primal_feasibility_tolerance", TOLERANCE)
          .option("dual_feasibility_tolerance", TOLERANCE)
          .load(linear);
      if (basis != null) {
        highs.setBasis(basis);
      }
      highs.start();
      while (!highs.poll(POLL_MILLIS, Highs.Listener.NONE)) {
        allowance.checkInterrupt();
        memory.follow();
      }
      if (highs.ending() != Highs.Ending.OPTIMAL) {
        return null;
      }
      Highs.Solution solution = highs.solution();
      Vectors.scale(1 / scale, solution.rowDuals());
      Vectors.scale(1 / scale, solution.reducedCosts());
      double[] x = form.invertPoint(solution.x());
      enter(program, x);
      Highs.Ranging ranging = ranges ? highs.ranging() : null;
      return new Vertex(
          x,
          form.invert(solution),
          ranging == null
              ? null
              : new Ranges(form, ranging, highs.basis(), solution.rowValues()).of(program, scale));
    }
  }

  /** A projection onto a simplex would only spread its rounding over the zeros. */
  private static void enter(Program program, double[] x) {
    if (program.domain() instanceof Simplex simplex
        && Math.abs(Vectors.sum(x) - simplex.total()) <= 1e-13 * simplex.total()) {
      Arrays.setAll(x, j -> Math.max(0, x[j]));
    } else {
      program.domain().project(x);
    }
    Arrays.setAll(x, j -> x[j] + 0.0);
  }

  /** HiGHS's duals. A simplex's total is the last row, and leaves the least reduced cost 0. */
  private static double[] duals(Program program, LinearProgram linear, Start start, double scale) {
    double[] y =
        Arrays.copyOf(
            Arrays.stream(start.multipliers).flatMapToDouble(Arrays::stream).toArray(),
            linear.rows());
    Vectors.scale(-scale, y);
    if (program.domain() instanceof Simplex) {
      double[] reduced = new double[linear.columns()];
      linear.matrix().addTransposed(0, y.length, y, reduced);
      Vectors.subtract(linear.cost(), reduced, reduced);
      y[y.length - 1] = Arrays.stream(reduced).min().orElseThrow();
    }
    return y;
  }
}
