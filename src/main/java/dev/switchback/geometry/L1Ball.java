package dev.switchback.geometry;

import dev.switchback.linalg.Vectors;

/** ‖x‖₁ ≤ radius. */
public record L1Ball(int dimension, double radius) implements Domain {

  @Override
  public boolean bounded() {
    return true;
  }

  @Override
  public void project(double[] x) {
    if (Vectors.sumAbs(x) > radius) {
      WaterLevel.fill(x, null, radius, true);
    }
  }

  @Override
  public double minimum(double[] slope) {
    return -radius * Vectors.maxAbs(slope);
  }
}
