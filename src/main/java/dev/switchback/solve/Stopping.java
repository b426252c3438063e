package dev.switchback.solve;

import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import org.jspecify.annotations.Nullable;

/** When a run stops and what it may then claim, as functions of their arguments alone. */
final class Stopping {
  private Stopping() {}

  /** The limit that has been reached, or null. */
  static Result.@Nullable Limit limit(
      Limits limits, long iterations, double seconds, boolean cancelled) {
    if (cancelled) {
      return Result.Limit.CANCELLED;
    }
    if (iterations >= limits.iterations()) {
      return Result.Limit.ITERATIONS;
    }
    return seconds >= limits.seconds() ? Result.Limit.TIME : null;
  }

  /**
   * Whether figures computed afresh bear out a method's verdict.
   *
   * @param lowerBound −∞ if there is none
   * @param promisedViolation what the theorem allows
   */
  static boolean confirmed(
      Status verdict,
      Figures figures,
      double lowerBound,
      Tolerance tolerance,
      double promisedViolation) {
    return switch (verdict) {
      case OPTIMAL -> tolerance.met(figures.objective(), lowerBound, figures.violation());
      case GUARANTEED ->
          Double.isFinite(figures.objective())
              && figures.violation() <= promisedViolation * (1 + 1e-6);
      default -> true;
    };
  }
}
