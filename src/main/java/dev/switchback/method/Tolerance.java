package dev.switchback.method;

/**
 * When an answer is good enough.
 *
 * @param scaledGap whether the gap may also be as large as the rounding in the objective, which
 *     lets an optimum of 0 end without an absolute tolerance
 * @param scaledViolation whether each row is held to a share of its own size too, and may pass
 *     {@code violation} by its own rounding
 */
public record Tolerance(
    double absoluteGap,
    double relativeGap,
    double violation,
    boolean scaledGap,
    boolean scaledViolation) {
  /** Six digits, whatever the units. */
  public static final Tolerance DEFAULT = new Tolerance(0, 1e-6, 1e-6, true, true);

  /** Tolerances in the problem's own units. */
  public Tolerance(double absoluteGap, double relativeGap, double violation) {
    this(absoluteGap, relativeGap, violation, false, false);
  }

  /** The gap allowed, before any scaling. */
  public double gapAllowed(double objective) {
    return Math.max(absoluteGap, relativeGap * Math.abs(objective));
  }

  /** The test before any scaling. False if any argument is NaN. */
  public boolean met(double objective, double lowerBound, double maxViolation) {
    return Double.isFinite(objective)
        && maxViolation <= violation
        && objective - lowerBound <= gapAllowed(objective);
  }
}
