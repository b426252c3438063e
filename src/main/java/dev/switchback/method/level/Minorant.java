package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;

/**
 * A Lagrangian minimised over the box as far as that is possible: on the box it is at least value +
 * ⟨drift, x − centre⟩. The drift is the slope along variables that nothing holds back.
 *
 * @param signed false if rounding leaves only a bound on each entry's size, which the drift holds
 */
record Minorant(double value, double[] drift, boolean signed, double[] centre) {
  /** A slope has cancelled if it is this small against the magnitudes summed into it, */
  private static final double CANCELLED = 1e-12;

  /** or this small against those of all columns, since the weights solve all columns together. */
  private static final double CANCELLED_OVERALL = 1e-13;

  /**
   * Whatever the constraints' weights, no more than this share of the objective's own slope is put
   * down to rounding. Without that, dependent rows of huge weight would cancel any objective.
   */
  private static final double OF_OBJECTIVE = 1e-10;

  /** A cancelled slope is not multiplied by a bound that lies beyond this share of the horizon. */
  private static final double LOOSE = 1e-6;

  /** A bound or a ridge that acts only beyond the horizon counts as absent. */
  static Minorant of(Lagrangian sum, double[] scales, double horizon) {
    double overall = sum.overallMass(scales);
    double most =
        sum.objectiveWeight() > 0 ? OF_OBJECTIVE * sum.objectiveMass(scales) : Double.MAX_VALUE;
    double value = sum.value;
    double[] drift = new double[scales.length];
    boolean signed = true;
    for (int j = 0; j < scales.length; j++) {
      double linear = sum.slope[j];
      double quadratic = sum.ridge[j];
      double move = sum.bestMove(j, linear, quadratic, sum.l1[j]);
      double held = Math.max(-sum.l1[j], Math.min(sum.l1[j], linear));
      double noise =
          Math.min(
              most * scales[j], CANCELLED * sum.mass[j] + CANCELLED_OVERALL * overall * scales[j]);
      boolean forgiven = Math.abs(linear - held) <= noise && !sum.model.collinear;
      if (!(Math.abs(move) * scales[j] <= (forgiven ? LOOSE : 1) * horizon)) {
        drift[j] = forgiven ? 0 : linear - held;
        linear = held;
        quadratic = 0;
        move = sum.bestMove(j, linear, 0, sum.l1[j]);
      }
      // The slope is uncertain by its rounding. If that could hide the objective, it counts in
      // full.
      double doubt = 2 * Cut.ROUNDING * sum.mass[j];
      double reach = Math.abs(move);
      boolean hides = doubt > 2 * most * scales[j];
      if (hides && sum.room(j) * scales[j] <= horizon) {
        reach = sum.room(j);
      } else if (hides) {
        drift[j] = Math.abs(drift[j]) + doubt + (forgiven ? Math.abs(sum.slope[j] - linear) : 0);
        signed = false;
      }
      value += sum.change(j, linear, quadratic, move) - doubt * reach;
    }
    return new Minorant(value, drift, signed, sum.centre);
  }

  boolean flat() {
    return Vectors.maxAbs(drift) == 0;
  }

  /** The least value on the points with ‖x‖₂ ≤ reach. */
  double within(double reach) {
    if (flat()) {
      return value;
    }
    double shift = signed ? Vectors.dot(drift, centre) : Vectors.norm(drift) * Vectors.norm(centre);
    return value - shift - Vectors.norm(drift) * reach;
  }
}
