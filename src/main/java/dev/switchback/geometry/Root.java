package dev.switchback.geometry;

import java.util.function.DoubleUnaryOperator;

/** A bracketed root search that allocates nothing, and copes with brackets many decades wide. */
final class Root {
  private static final double CLOSE_ENOUGH = 1e-15;

  private Root() {}

  /**
   * The root in [low, high], 0 ≤ low, of a rising function whose values are relative errors. It is
   * the Illinois rule, with every fourth trial halving the doubles that the bracket holds.
   */
  static double find(DoubleUnaryOperator function, double low, double high) {
    double below = function.applyAsDouble(low);
    if (below >= -CLOSE_ENOUGH) {
      return low;
    }
    double above = function.applyAsDouble(high);
    if (above <= CLOSE_ENOUGH) {
      return high;
    }
    int side = 0;
    for (int trial = 1; Math.nextUp(low) < high; trial++) {
      double next = low - below / (above - below) * (high - low);
      if (trial % 4 == 0 || !(low < next && next < high)) {
        long bits = Double.doubleToLongBits(Math.abs(low)) + Double.doubleToLongBits(high);
        next = Double.longBitsToDouble(bits >>> 1);
      }
      double value = function.applyAsDouble(next);
      if (Math.abs(value) <= CLOSE_ENOUGH) {
        return next;
      }
      if (value < 0) {
        above *= side < 0 ? 0.5 : 1;
        low = next;
        below = value;
        side = -1;
      } else {
        below *= side > 0 ? 0.5 : 1;
        high = next;
        above = value;
        side = 1;
      }
    }
    return high;
  }

  /** How far a exceeds b, from −1 to 1, for a and b of at least 0. */
  static double relativeExcess(double a, double b) {
    if (a == b) {
      return 0;
    }
    return a > b ? 1 - b / a : a / b - 1;
  }
}
