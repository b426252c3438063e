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
    // Squares that overflow or vanish need the careful norm.
    if (distance > 1e140 || Math.max(distance, radius) < 1e-140) {
      contract(x, new double[x.length]);
    } else if (distance > radius) {
      for (int j = 0; j < x.length; j++) {
        x[j] = center[j] + radius / distance * (x[j] - center[j]);
      }
    }
  }

  /** Projects x with the help of scratch space, and returns the factor on x − center. */
  double contract(double[] x, double[] scratch) {
    Vectors.subtract(x, center, scratch);
    double distance = Vectors.norm(scratch);
    if (distance <= radius) {
      return 1;
    }
    double factor = radius / distance;
    for (int j = 0; j < x.length; j++) {
      x[j] = center[j] + factor * scratch[j];
    }
    return factor;
  }

  @Override
  public double minimum(double[] slope) {
    return Vectors.dot(slope, center) - radius * Vectors.norm(slope);
  }
}
