package dev.switchback.geometry;

import dev.switchback.linalg.Vectors;

/** lower ≤ x ≤ upper, entry by entry. A missing bound is infinite. */
public record Box(double[] lower, double[] upper) implements Domain {

  /** All of ℝⁿ. */
  public static Box free(int dimension) {
    return new Box(
        Vectors.filled(dimension, Double.NEGATIVE_INFINITY),
        Vectors.filled(dimension, Double.POSITIVE_INFINITY));
  }

  @Override
  public int dimension() {
    return lower.length;
  }

  @Override
  public boolean bounded() {
    return Vectors.isFinite(lower) && Vectors.isFinite(upper);
  }

  @Override
  public void project(double[] x) {
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(lower[j], Math.min(upper[j], x[j]));
    }
  }

  @Override
  public double minimum(double[] slope) {
    double sum = 0;
    for (int j = 0; j < slope.length; j++) {
      if (slope[j] != 0) {
        sum += slope[j] * (slope[j] > 0 ? lower[j] : upper[j]);
      }
    }
    return sum;
  }
}
