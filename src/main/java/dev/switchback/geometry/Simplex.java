package dev.switchback.geometry;

/** x ≥ 0 with Σx = total. */
public record Simplex(int dimension, double total) implements Domain {

  @Override
  public boolean bounded() {
    return true;
  }

  /** x ← max(0, x − τ), with τ from Michelot's iteration, which needs no sorting. */
  @Override
  public void project(double[] x) {
    project(x, total, false);
  }

  /** With {@code signed}, projects the magnitudes and keeps the signs. */
  static void project(double[] x, double total, boolean signed) {
    // Measured from the largest entry, so that a far point loses no digits of the total.
    double top = Double.NEGATIVE_INFINITY;
    for (double entry : x) {
      top = Math.max(top, signed ? Math.abs(entry) : entry);
    }
    double threshold = -total;
    for (int kept = x.length + 1; ; ) {
      double sum = 0;
      int count = 0;
      for (double entry : x) {
        double below = (signed ? Math.abs(entry) : entry) - top;
        if (below >= threshold) {
          sum += below;
          count++;
        }
      }
      if (count >= kept || count == 0) {
        break;
      }
      kept = count;
      threshold = (sum - total) / count;
    }
    for (int j = 0; j < x.length; j++) {
      double size = Math.max(0, (signed ? Math.abs(x[j]) : x[j]) - top - threshold);
      x[j] = signed && x[j] < 0 && size > 0 ? -size : size;
    }
  }

  @Override
  public double minimum(double[] slope) {
    double least = Double.POSITIVE_INFINITY;
    for (double entry : slope) {
      least = Math.min(least, entry);
    }
    return total * least;
  }
}
