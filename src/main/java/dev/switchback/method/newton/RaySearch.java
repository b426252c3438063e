package dev.switchback.method.newton;

import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Vectors;
import java.util.function.ToDoubleFunction;

/**
 * Leaves a start at which the objective is infinite, as on the edge of a logarithm's domain. It
 * finds the best point along a ray to within a factor, as the data's units are unknown.
 */
record RaySearch(
    double[] start, double[] direction, Domain domain, ToDoubleFunction<double[]> objective) {
  private static final double FACTOR = 4;

  /** The lengths tried for a finite value, the likeliest first. */
  private static final double[] LENGTHS = {1, 1e3, 1e-3, 1e6, 1e-6, 1e12, 1e-12};

  private static final int MOST_TRIALS = 30;

  /** The start itself if no value is finite. */
  double[] best() {
    for (double length : LENGTHS) {
      double value = objective.applyAsDouble(at(length));
      if (Double.isFinite(value)) {
        double longer = descend(length, value, FACTOR);
        return at(longer > length ? longer : descend(length, value, 1 / FACTOR));
      }
    }
    return start;
  }

  private double descend(double from, double valueThere, double factor) {
    double length = from;
    double least = valueThere;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      double value = objective.applyAsDouble(at(length * factor));
      if (!(value < least && Double.isFinite(value))) {
        break;
      }
      least = value;
      length *= factor;
    }
    return length;
  }

  private double[] at(double length) {
    double[] point = start.clone();
    Vectors.addScaled(length, direction, point);
    domain.project(point);
    return point;
  }
}
