package dev.switchback.method.level;

import org.jspecify.annotations.Nullable;

/**
 * An evaluated point.
 *
 * @param violation the largest one, in the user's units
 * @param excesses by part: how far beyond its limit; for linear rows, as a distance
 */
record Trial(double[] x, double objective, double violation, double[] excesses) {
  /** Each evaluation has an array of its own. */
  boolean is(@Nullable Trial other) {
    return other != null && other.x == x;
  }
}
