package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;

/**
 * A Lagrangian minimised over the box as far as that is possible: on the box it is at least value +
 * ⟨drift, x − centre⟩. The drift is the slope along variables that nothing holds back.
 */
record Minorant(double value, double[] drift, double[] centre) {

  /** A slope has cancelled if it is this small against the magnitudes summed into it, */
  private static final double CANCELLED = 1e-12;

  /** or this small against those of all columns, since the weights solve all columns together. */
  private static final double CANCELLED_OVERALL = 1e-13;

  /**
   * Whatever the constraints' weights, no more than this share of the objective's own slope is put
   * down to rounding. Without that, dependent rows of huge weight would cancel any objective.
   */
  private static final double OF_OBJECTIVE = 1e-10;

  /** A bound or a ridge that acts only beyond the horizon counts as absent. */
  static Minorant of(Lagrangian sum, double[] scales, double horizon) {
    double overall = sum.overallMass(scales);
    double most =
        sum.objectiveWeight() > 0 ? OF_OBJECTIVE * sum.objectiveMass(scales) : Double.MAX_VALUE;
    double value = sum.value;
    double[] drift = new double[scales.length];
    for (int j = 0; j < scales.length; j++) {
      double linear = sum.slope[j];
      double quadratic = sum.ridge[j];
      double move = sum.bestMove(j, linear, quadratic, sum.l1[j]);
      if (!(Math.abs(move) * scales[j] <= horizon)) {
        linear = Math.max(-sum.l1[j], Math.min(sum.l1[j], linear));
        quadratic = 0;
        move = sum.bestMove(j, linear, 0, sum.l1[j]);
        double left = sum.slope[j] - linear;
        double noise = CANCELLED * sum.mass[j] + CANCELLED_OVERALL * overall * scales[j];
        drift[j] = Math.abs(left) <= Math.min(noise, most * scales[j]) ? 0 : left;
      }
      // The slope is uncertain by its rounding. If that could hide the objective, it counts in
      // full.
      double doubt = Cut.ROUNDING * sum.mass[j];
      double reach = doubt <= most * scales[j] ? Math.abs(move) : sum.room(j);
      value += sum.change(j, linear, quadratic, move) - 2 * doubt * reach;
    }
    return new Minorant(value, drift, sum.centre);
  }

  boolean flat() {
    return Vectors.maxAbs(drift) == 0;
  }

  /** The least value on the points with ‖x‖₂ ≤ reach. */
  double within(double reach) {
    return flat() ? value : value - Vectors.dot(drift, centre) - Vectors.norm(drift) * reach;
  }
}
