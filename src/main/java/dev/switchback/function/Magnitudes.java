package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Estimates Σ_i |u_i·a_ij|, the sizes of the numbers that are summed into Aᵀu. */
@Internal
public final class Magnitudes {
  private static final int SAMPLED_ROWS = 200;

  private final Matrix matrix;
  private final boolean exact;

  /** Each column's mean magnitude. Few methods ask, so it is found on first use. */
  private double @Nullable [] means;

  /**
   * @param uneven whether a few factors may dwarf the others, so that every row must be read
   */
  public Magnitudes(Matrix matrix, boolean uneven) {
    this.matrix = matrix;
    exact = uneven || matrix.isIdentity();
  }

  public void add(double[] factors, double[] sizes) {
    if (exact) {
      for (int i = 0; i < factors.length; i++) {
        double factor = factors[i];
        matrix.forEachEntry(i, (j, value) -> sizes[j] += Math.abs(factor * value));
      }
      return;
    }
    if (means == null) {
      double[] sums = new double[matrix.columns()];
      int stride = 1 + matrix.rows() / SAMPLED_ROWS;
      for (int i = 0; i < matrix.rows(); i += stride) {
        matrix.forEachEntry(i, (j, value) -> sums[j] += Math.abs(value));
      }
      Vectors.scale((double) stride / matrix.rows(), sums);
      means = sums;
    }
    Vectors.addScaled(Vectors.sumAbs(factors), means, sizes);
  }
}
