package dev.switchback.method.level;

import org.jspecify.annotations.Nullable;

/**
 * value + ⟨slope, x − anchor⟩, which lies below a part's function everywhere. It keeps its anchor,
 * so that a centre which wanders far and returns costs no precision.
 */
final class Cut {
  static final double ROUNDING = Math.ulp(1.0);

  final Part part;
  final double[] slope;

  /** The sizes of the numbers that were summed into the slope, up to their signs. */
  private final double[] magnitudes;

  /** The same within its terms, where rows cancel. */
  double[] inner;

  private final double[] anchor;
  private final double value;

  /** For a side of a linear row: its row, its sign, and its length in the columns' scales. */
  final @Nullable Side side;

  private double @Nullable [] centre;
  private double atCentre;
  private double error;

  /** The sign is 1 for an upper bound and −1 for a lower one. */
  record Side(int row, int sign, double length) {}

  Cut(
      Part part,
      double[] slope,
      double[] magnitudes,
      double[] anchor,
      double value,
      @Nullable Side side) {
    this.magnitudes = magnitudes;
    inner = new double[0];
    this.part = part;
    this.slope = slope;
    this.anchor = anchor;
    this.value = value;
    this.side = side;
  }

  /** This cut, given the magnitudes that cancelled within its terms. */
  Cut cancelling(double[] sizes) {
    inner = sizes;
    return this;
  }

  /** The rounding that reaches a point from the anchor, beside that of the value itself. */
  private double carried(double[] point) {
    return carried(inner, anchor, point);
  }

  static double carried(double[] sizes, double[] from, double[] to) {
    double size = 0;
    for (int j = 0; j < sizes.length; j++) {
      size += sizes[j] * Math.abs(to[j] - from[j]);
    }
    return 4 * ROUNDING * size;
  }

  /** The value at a centre, which is never changed in place. Remembers the last one. */
  double atCentre(double[] point) {
    if (point != centre) {
      double change = 0;
      double size = 0;
      for (int j = 0; j < slope.length; j++) {
        change += slope[j] * (point[j] - anchor[j]);
        size += Math.abs(magnitudes[j] * (point[j] - anchor[j]));
      }
      centre = point;
      atCentre = value + change;
      // A given row is exact, but a computed slope has rounding of its own.
      error = ROUNDING * (side == null ? 4 : 1) * (Math.abs(value) + size) + carried(point);
    }
    return atCentre;
  }

  /** The allowance for rounding in {@link #atCentre}. */
  double error(double[] point) {
    atCentre(point);
    return error;
  }

  /** Adds the weighted slope and its magnitudes to running sums. */
  void addTo(double weight, double[] slopeSum, double[] magnitudeSum) {
    for (int j = 0; j < slope.length; j++) {
      slopeSum[j] += weight * slope[j];
      magnitudeSum[j] += weight * Math.abs(magnitudes[j]);
    }
  }

  /** This cut plus the tangent of the part's exact terms at x. */
  Cut withTangent(ExactPart exact, double[] x) {
    double[] total = new double[slope.length];
    double sum = value + exact.value(x);
    double size = 0;
    for (int j = 0; j < total.length; j++) {
      total[j] = slope[j] + exact.slope(j, x[j]);
      sum += slope[j] * (x[j] - anchor[j]);
      size += Math.abs(magnitudes[j] * (x[j] - anchor[j]));
    }
    return new Cut(part, total, total, x, sum - 4 * ROUNDING * size - carried(x), null)
        .cancelling(inner);
  }
}
