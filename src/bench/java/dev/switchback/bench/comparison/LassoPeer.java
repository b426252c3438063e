package dev.switchback.bench.comparison;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The method of dedicated lasso solvers, for ½‖Ax − b‖² + penalty·‖x‖₁: a sweep over all columns,
 * then several over those in use, until the duality gap is small. Transposing A is not timed.
 */
record LassoPeer(double[][] columns, double[] b, double penalty) {
  private static final int INNER_SWEEPS = 10;

  static TimedSolver<Lasso> within(double gap) {
    return new TimedSolver<>(
        "coordinate descent to %.0e".formatted(gap),
        lasso -> {
          Sample sample = lasso.sample();
          double[][] columns = new double[sample.columns()][];
          Arrays.setAll(
              columns, j -> Arrays.stream(sample.values()).mapToDouble(row -> row[j]).toArray());
          LassoPeer solver =
              new LassoPeer(columns, sample.targets(), lasso.lambda() * sample.rows() / 2);
          return () -> solver.solve(gap);
        });
  }

  private Answer solve(double gap) {
    double[] x = new double[columns.length];
    double[] residual = b.clone();
    double[] squares = Arrays.stream(columns).mapToDouble(a -> Vectors.dot(a, a)).toArray();
    int[] all = IntStream.range(0, x.length).toArray();
    do {
      sweep(all, squares, x, residual);
      int[] used = IntStream.of(all).filter(j -> x[j] != 0).toArray();
      for (int k = 0; k < INNER_SWEEPS; k++) {
        sweep(used, squares, x, residual);
      }
    } while (relativeGap(x, residual) > gap);
    return Answer.at(() -> x, "");
  }

  private void sweep(int[] chosen, double[] squares, double[] x, double[] residual) {
    for (int j : chosen) {
      double pull = Vectors.dot(columns[j], residual) + squares[j] * x[j];
      double next = Math.signum(pull) * Math.max(0, Math.abs(pull) - penalty) / squares[j];
      if (next != x[j]) {
        Vectors.addScaled(x[j] - next, columns[j], residual);
        x[j] = next;
      }
    }
  }

  /** The residual, scaled until ‖Aᵀu‖∞ ≤ penalty, has the dual value ⟨b, u⟩ − ½‖u‖². */
  private double relativeGap(double[] x, double[] residual) {
    double[] pulls = Arrays.stream(columns).mapToDouble(a -> Vectors.dot(a, residual)).toArray();
    double scale = Math.min(1, penalty / Vectors.maxAbs(pulls));
    double half = Vectors.dot(residual, residual) / 2;
    double primal = half + penalty * Arrays.stream(x).map(Math::abs).sum();
    return 1 - (scale * Vectors.dot(b, residual) - scale * scale * half) / primal;
  }
}
