package dev.switchback.verify;

import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.Rounding;

/**
 * The dual feasibility tolerance ε_j: an entry of the dual residual with |r_j| ≤ ε_j counts as 0.
 * Let S_j be the magnitudes summed into the gradient's entry j, F_j the objective's share of them,
 * s_j the column's scale, c the anchor and v the value there. ε_j is the least of
 *
 * <pre>
 * (1) 1e-12·S_j + min(1e-13·s_j·max S_k/s_k, 1e-11·(|v| + Σ S_k·|c_k|)/|c_j|)
 * (2) 1e-10·s_j·max F_k/s_k
 * (3) max(1e-12·S_j, 1e-10·s_j·max(min F_k/s_k, 100·Σ F_k·|c_k|/‖c‖))
 * (4) max(θ·(1), 1e-8·s_j·|v|/size), if c lies 1/θ times too far beyond the data
 * </pre>
 *
 * <p>(1) is the residual of a linear solve. (2) keeps huge multipliers on dependent rows from
 * cancelling the objective. (3) is (2) without the steep columns whose variable is 0. (4) and the
 * last part of (1) keep the real but tiny slope of log x at a far x. A proof of infeasibility has
 * no objective, so only the first two parts of (1) apply to it.
 */
final class DualTolerance {
  /** The length by which near and far are judged: ‖c‖, plus the distance over which v is lost. */
  final double size;

  private final Minorant minorant;
  private final double[] scales;
  private final double[] tolerances;
  private final double[] caps;
  private final double largest;

  DualTolerance(Minorant minorant, DataProfile data) {
    this.minorant = minorant;
    scales = data.scales();
    double[] magnitudes = minorant.magnitudes();
    boolean bound = minorant.objectiveWeight() > 0;
    largest = data.largest(magnitudes);
    double objective = data.largest(minorant.objectiveMagnitudes());
    double value = Math.abs(minorant.value());
    double distance = value / (bound ? objective + data.largest(minorant.cancelled()) : largest);
    double length = data.length(minorant.anchor());
    size = length + (Double.isFinite(distance) ? distance : 0);
    double products =
        DomainMinimum.NEAR * Rounding.CANCELLED_OVERALL * (value + atAnchor(magnitudes));
    double slope = typicalSlope(length);
    double theta = bound ? data.nearness(length) : 1;
    tolerances = new double[scales.length];
    caps = new double[scales.length];
    for (int j = 0; j < scales.length; j++) {
      double own = Rounding.CANCELLED * magnitudes[j];
      double spread =
          Math.min(
              Rounding.CANCELLED_OVERALL * largest * scales[j],
              bound && products > 0 ? products / Math.abs(minorant.anchor()[j]) : Double.MAX_VALUE);
      double solved = own + spread;
      double far = Math.max(theta * solved, Rounding.OF_VALUE * scales[j] * value / size);
      caps[j] = bound ? Rounding.OF_OBJECTIVE * objective * scales[j] : Double.MAX_VALUE;
      caps[j] = theta < 1 ? Math.min(caps[j], far) : caps[j];
      double typical = Math.max(own, Rounding.OF_OBJECTIVE * slope * scales[j]);
      tolerances[j] = Math.min(Math.min(caps[j], solved), typical);
    }
  }

  /** ε_j. */
  double of(int j) {
    return tolerances[j];
  }

  /** Whether an error of this size in the gradient's entry would pass (2) or (4). */
  boolean hidesSlope(int j, double error) {
    return error > 2 * caps[j];
  }

  /** Whether the residual is more than the rounding in the sum itself can explain. */
  boolean exceedsRounding(int j, double residual) {
    double share = Rounding.CANCELLED_OVERALL / Rounding.CANCELLED;
    return Math.abs(residual)
        > Rounding.RESIDUAL * (minorant.magnitudes()[j] + share * largest * scales[j]);
  }

  /** The inner maximum of (3), which is +∞ without an objective. */
  private double typicalSlope(double length) {
    double[] slopes = minorant.objectiveMagnitudes();
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < slopes.length; j++) {
      least = slopes[j] > 0 ? Math.min(least, slopes[j] / scales[j]) : least;
    }
    double products = atAnchor(slopes);
    return products > 0 ? Math.max(least, DomainMinimum.NEAR * products / length) : least;
  }

  /** Σ magnitude_j·|c_j|. */
  private double atAnchor(double[] magnitudes) {
    double sum = 0;
    for (int j = 0; j < scales.length; j++) {
      sum += magnitudes[j] * Math.abs(minorant.anchor()[j]);
    }
    return sum;
  }
}
