package dev.switchback.cone;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/** What the cones do to ranges of their entries. */
final class Entries {
  private Entries() {}

  static double norm(double[] r, int from, int to) {
    return Vectors.norm(Arrays.copyOfRange(r, from, to));
  }

  /** Scales the range down to this norm, if it is longer. */
  static void shorten(double[] z, int from, int to, double most) {
    double norm = norm(z, from, to);
    for (int k = from; k < to && norm > most; k++) {
      z[k] *= most / norm;
    }
  }

  /** A copy with r₀ raised by its move, and each other entry moved towards 0. */
  static double[] towardsAxis(double[] r, double[] moves) {
    double[] moved = new double[r.length];
    Arrays.setAll(moved, k -> Math.copySign(Math.max(0, Math.abs(r[k]) - moves[k]), r[k]));
    moved[0] = r[0] + moves[0];
    return moved;
  }
}
