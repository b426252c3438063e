package dev.switchback.verify;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A program's values at a point. Any of them may have overflowed.
 *
 * @param values by constraint and row
 * @param violation the largest excess of any row, in its own units, and at least 0
 * @param violationRatio the largest excess of any row over the excess that it is allowed
 * @param violationAllowed the allowance of the row with the largest excess
 * @param objectiveMagnitude the magnitudes that the objective sums, if the tolerance asks for them
 */
public record Measurement(
    double[] x,
    double objective,
    double[][] values,
    double violation,
    double violationRatio,
    double violationAllowed,
    double objectiveMagnitude) {

  /** An excess over its allowance, which is 0 for no excess even if none is allowed. */
  public static double ratio(double excess, double allowed) {
    return excess <= 0 ? 0 : excess / allowed;
  }

  /** The same figures in arrays of their own. */
  Measurement copy() {
    return new Measurement(
        x.clone(),
        objective,
        Arrays.stream(values).map(double[]::clone).toArray(double[][]::new),
        violation,
        violationRatio,
        violationAllowed,
        objectiveMagnitude);
  }

  /** The same figures with these values of the rows. */
  public Measurement withValues(double[][] rows) {
    return new Measurement(
        x, objective, rows, violation, violationRatio, violationAllowed, objectiveMagnitude);
  }

  /** The same point with figures that only a study's client could give. */
  public Measurement reported(double value, double excess, double allowed) {
    return new Measurement(x, value, values, excess, ratio(excess, allowed), allowed, 0);
  }

  /** Whether every row is within its tolerance. */
  public boolean feasible() {
    return violationRatio <= 1;
  }

  /** Feasible points are ranked by their objective, and come before the others. */
  public boolean betterThan(@Nullable Measurement other) {
    if (other == null) {
      return true;
    }
    return (feasible() && other.feasible())
        ? objective < other.objective
        : violationRatio < other.violationRatio;
  }
}
