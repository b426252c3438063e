package dev.switchback.geometry;

import dev.switchback.linalg.Vectors;

/** ‖x − center‖₂ ≤ radius. */
public record Ball(double[] center, double radius) implements Domain {

  @Override
  public int dimension() {
    return center.length;
  }

  @Override
  public boolean bounded() {
    return true;
  }

  @Override
  public void project(double[] x) {
    double distance = Vectors.distance(x, center);
    if (distance > 1e140 || distance < 1e-140) {
      double[] offset = new double[x.length];
      Vectors.subtract(x, center, offset);
      distance = Vectors.norm(offset);
    }
    if (distance > radius) {
      double share = radius / distance;
      for (int j = 0; j < x.length; j++) {
        x[j] = center[j] + share * (x[j] - center[j]);
      }
    }
  }

  @Override
  public double minimum(double[] slope) {
    return Vectors.dot(slope, center) - radius * Vectors.norm(slope);
  }
}
