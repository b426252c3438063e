package dev.switchback.geometry;

import org.jspecify.annotations.Nullable;

/** Solves Σ max(0, z_j − τ)/c_j = total for τ by Michelot's iteration, which needs no sorting. */
final class WaterLevel {
  private WaterLevel() {}

  /**
   * Replaces z by max(0, z − τ)/c, where c is 1 if absent. With {@code signed}, it works on the
   * magnitudes and keeps the signs.
   */
  static void fill(double[] z, double @Nullable [] c, double total, boolean signed) {
    // Heights are measured from the largest, so that a far point loses no digits of the total.
    int highest = 0;
    for (int j = 1; j < z.length; j++) {
      highest = height(z[j], signed) > height(z[highest], signed) ? j : highest;
    }
    double top = height(z[highest], signed);
    double level = -total / width(c, highest);
    double widths;
    for (int kept = z.length + 1; ; ) {
      double sum = 0;
      int count = 0;
      widths = 0;
      for (int j = 0; j < z.length; j++) {
        double below = height(z[j], signed) - top;
        if (below >= level) {
          sum += below * width(c, j);
          widths += width(c, j);
          count++;
        }
      }
      if (count >= kept || count == 0) {
        break;
      }
      kept = count;
      level = Math.max(level, (sum - total) / widths);
    }
    // Unequal widths magnify the rounding of τ, so what is missing is shared out once more.
    double missing = total;
    for (int j = 0; j < z.length; j++) {
      missing -= Math.max(0, height(z[j], signed) - top - level) * width(c, j);
    }
    for (int j = 0; j < z.length; j++) {
      double depth = height(z[j], signed) - top - level;
      double size = depth < 0 ? 0 : Math.max(0, depth + missing / widths) * width(c, j);
      z[j] = signed && z[j] < 0 && size > 0 ? -size : size;
    }
  }

  private static double height(double entry, boolean signed) {
    return signed ? Math.abs(entry) : entry;
  }

  private static double width(double @Nullable [] c, int j) {
    return c == null ? 1 : 1 / c[j];
  }
}
