package dev.switchback.method.level.state;

import dev.switchback.verify.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * An evaluated point.
 *
 * @param point its figures, without the constraints' values
 * @param values by part, as evaluated
 * @param allowed by part, the violation that a convex constraint is allowed
 * @param excesses by part: how far beyond its relaxed bound; for linear rows, as a distance
 */
public record Trial(Measurement point, double[] values, double[] allowed, double[] excesses) {
  public double[] x() {
    return point.x();
  }

  public double objective() {
    return point.objective();
  }

  /** Whether every row is within its tolerance. */
  public boolean feasible() {
    return point.feasible();
  }

  /** Each evaluation has an array of its own. */
  public boolean is(@Nullable Trial other) {
    return other != null && other.x() == x();
  }
}
