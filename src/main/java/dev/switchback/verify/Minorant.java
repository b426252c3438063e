package dev.switchback.verify;

import dev.switchback.linalg.Vectors;
import dev.switchback.verify.data.ActiveRows;
import dev.switchback.verify.running.RunningCertificate;
import java.util.Arrays;

/**
 * A function that is at most W·f at every feasible point, where W is the objective's weight. At the
 * anchor c plus d it is value + Σ_j (gradient_j·d_j + ridge_j·d_j² + l1_j·(|c_j + d_j| − |c_j|)).
 * Multipliers and weighted cuts both come down to one.
 *
 * @param value less the allowance for its rounding
 * @param magnitudes those that were summed into each entry of the gradient
 * @param objectiveMagnitudes the objective's share of them
 * @param cancelled further magnitudes, which cancelled within the terms
 * @param rowMultipliers by constraint and row; negative on a lower bound
 * @param totalMultiplier that of a simplex's total, where it was summed as a row
 */
record Minorant(
    double[] anchor,
    double objectiveWeight,
    double value,
    double[] gradient,
    double[] l1,
    double[] ridge,
    double[] magnitudes,
    double[] objectiveMagnitudes,
    double[] cancelled,
    double[][] rowMultipliers,
    double[][] coneDuals,
    double totalMultiplier) {
  boolean isFinite() {
    return Double.isFinite(value + objectiveWeight) && Vectors.isFinite(magnitudes);
  }

  ActiveRows.Weights lagrangian() {
    return new ActiveRows.Weights(anchor, objectiveWeight, rowMultipliers, magnitudes);
  }

  /** A running sum of constraints, anchored at the origin. Only its multipliers are read. */
  static Minorant of(RunningCertificate.Refutation sum) {
    double[] zeros = new double[sum.gradient().length];
    double[] magnitudes = Arrays.stream(sum.gradient()).map(Math::abs).toArray();
    return new Minorant(
        zeros,
        0,
        sum.margin(),
        sum.gradient(),
        sum.simple().l1(),
        sum.simple().ridge(),
        magnitudes,
        zeros,
        zeros,
        sum.weights(),
        new double[sum.weights().length][0],
        0);
  }
}
