package dev.switchback.method;

/** When an answer is good enough. */
public record Tolerance(double absoluteGap, double relativeGap, double violation) {

  public double gapAllowed(double objective) {
    return Math.max(absoluteGap, relativeGap * Math.abs(objective));
  }

  /** False if any argument is NaN. */
  public boolean met(double objective, double lowerBound, double maxViolation) {
    return Double.isFinite(objective)
        && maxViolation <= violation
        && objective - lowerBound <= gapAllowed(objective);
  }
}
