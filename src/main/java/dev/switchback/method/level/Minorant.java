package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;

/**
 * A Lagrangian minimised over the box as far as that is possible: on the box it is at least value +
 * ⟨drift, x − centre⟩. The drift is the slope along variables that nothing holds back.
 */
record Minorant(double value, double[] drift, double[] centre) {

  /** A slope has cancelled if it is this small against the magnitudes summed into it. */
  private static final double CANCELLED = Double.parseDouble(System.getProperty("cancel", "1e-12"));

  /** Or this small against those of all columns, since the weights solve all columns together. */
  private static final double CANCELLED_OVERALL =
      Double.parseDouble(System.getProperty("cancel2", "1e-14"));

  /** A bound or a ridge that acts only beyond the horizon counts as absent. */
  static Minorant of(Lagrangian sum, double[] scales, double horizon) {
    int n = scales.length;
    double overall = 0;
    for (int j = 0; j < n; j++) {
      overall = Math.max(overall, sum.mass[j] / scales[j]);
    }
    double value = sum.value;
    double[] drift = new double[n];
    for (int j = 0; j < n; j++) {
      double linear = sum.slope[j];
      double quadratic = sum.ridge[j];
      double move = sum.bestMove(j, linear, quadratic);
      if (!(Math.abs(move) * scales[j] <= horizon)) {
        linear = Math.max(-sum.l1[j], Math.min(sum.l1[j], linear));
        quadratic = 0;
        move = sum.bestMove(j, linear, 0);
        double left = sum.slope[j] - linear;
        double noise = CANCELLED * sum.mass[j] + CANCELLED_OVERALL * overall * scales[j];
        drift[j] = Math.abs(left) <= noise ? 0 : left;
      }
      double change = sum.change(j, linear, quadratic, move);
      value += change - 4 * Cut.ROUNDING * Math.abs(change);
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
