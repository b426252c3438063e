package dev.switchback.method.newton;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.step.Step;
import dev.switchback.method.newton.step.StepModel;

/**
 * Row multipliers whose gradient the penalty cancels to rounding, which makes them a lower bound.
 *
 * <p>At x the multipliers u leave a gradient g. If d minimises the model with B = AᵀWA, then u +
 * WAd leaves g + Bd, which the penalty cancels at x + d. Only the rows of B's sample change. A
 * multiplier that would leave its dual set stops at the edge, and the next round makes up for it.
 *
 * @param rows holds the multipliers
 * @param anchor x + d
 * @param gradient what the multipliers leave
 */
record DualCorrection(SmoothSum rows, double[] anchor, double[] gradient) {
  /** The verifier takes a gradient below 1e-12 of its summands' magnitudes for rounding. */
  private static final double CANCELLED = 3e-14;

  private static final int MAX_ROUNDS = 20;

  static DualCorrection of(
      SmoothSum rows,
      StepModel model,
      double[] diagonal,
      Penalty penalty,
      double[] x,
      double[] gradient) {
    double magnitude = Math.sqrt(rows.squaredMagnitude());
    double[] step = new double[x.length];
    double[] anchor = x;
    double[] left = rows.corrected(gradient, step);
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      double[] residuals = penalty.residuals(anchor, left);
      double error = 0;
      for (int j = 0; j < x.length; j++) {
        if (diagonal[j] > 0 && residuals[j] != 0) {
          error =
              Math.max(
                  error,
                  Math.abs(residuals[j])
                      / (magnitude * Math.sqrt(diagonal[j]) + Math.abs(gradient[j])));
        }
      }
      if (!(error > CANCELLED) || (round > 1 && error > 0.6 * previous)) {
        break;
      }
      previous = error;
      Step next = model.minimise(anchor, left);
      anchor = next.point();
      Vectors.addScaled(1, next.direction(), step);
      left = rows.corrected(gradient, step);
    }
    return new DualCorrection(rows, anchor, left);
  }
}
