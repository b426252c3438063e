package dev.switchback.bench.comparison;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/** Quantile regression: min Σ max(−τr, (1 − τ)r) for r = Ax − b. */
record Quantile(Sample sample) implements Workload {
  private static final double TAU = 0.9;

  /** The yardstick where no peer would finish. The matrix lasts as long as the run's process. */
  static final TimedSolver<Quantile> PRODUCTS =
      new TimedSolver<>(
          "200 bare products",
          quantile -> {
            Matrix matrix = quantile.sample.matrix();
            double[] x = Vectors.filled(matrix.columns(), 1);
            double[] product = new double[matrix.rows()];
            return () -> {
              for (int k = 0; k < 200; k++) {
                matrix.multiply(x, product);
              }
              return Answer.at(null, "BLAS, one thread");
            };
          });

  @Override
  public String fields() {
    return """
        "objective": [{"type": "quantile", "tau": %s, %s}]"""
        .formatted(TAU, Workload.rows(0, "b"));
  }

  @Override
  public List<Sample> samples() {
    return List.of(sample);
  }

  @Override
  public double objective(double[] x) {
    return Arrays.stream(sample.residuals(x)).map(r -> Math.max(-TAU * r, (1 - TAU) * r)).sum();
  }
}
