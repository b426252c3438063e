package dev.switchback.cone;

/** How far (x, y, z) + t·e lies inside a cone of three entries. It is concave and rising in t. */
@FunctionalInterface
interface Margin {
  int NEWTON_STEPS = 100;

  /** Writes the margin and its derivative. */
  void at(double t, double[] out);

  /**
   * The least t ≥ −min(x, y) with a margin of at least 0, by Newton steps within a bracket.
   *
   * @param atEdge whether that first t is inside already
   */
  static double root(double x, double y, double z, boolean atEdge, Margin margin) {
    double low = -Math.min(x, y);
    double high = Math.max(low, 0) + Math.abs(x) + Math.abs(y) + Math.abs(z);
    if (!Double.isFinite(high) || atEdge) {
      return Double.isFinite(high) ? low : Double.NaN;
    }
    double[] here = new double[2];
    double t = low < 0 ? 0 : (low + high) / 2;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      margin.at(t, here);
      if (Math.abs(here[0]) <= 4 * Math.ulp(Math.abs(z) + Math.abs(t))) {
        return t;
      }
      low = here[0] >= 0 ? low : t;
      high = here[0] >= 0 ? t : high;
      double next = t - here[0] / here[1];
      next = next > low && next < high ? next : (low + high) / 2;
      if (next == low || next == high) {
        break;
      }
      t = next;
    }
    return high;
  }
}
