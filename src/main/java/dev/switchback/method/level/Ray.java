package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Whether a long move that lowers the objective could go on for ever under the bounds and linear
 * rows. A chain of rows that each allow a little more than the last can hold an optimum far beyond
 * the data.
 */
final class Ray {
  /** A row blocks the move if it rises by more than this share of the magnitudes summed into it. */
  private static final double BLOCKED = 1e-6;

  /** Entries below this share of the move's length may be rounding, or may stay bounded. */
  private static final double SMALL = 1e-4;

  private static final int PASSES = 50;

  private Ray() {}

  /**
   * How far the slope falls along the move, or 0 if the move is blocked. The small entries of
   * blocking rows are cleared, again and again, so that a chain unravels to its end.
   */
  static double fall(Model model, double[] scales, double[] start, double[] x, double[] slope) {
    double[] move = new double[x.length];
    double small = 0;
    for (int j = 0; j < x.length; j++) {
      boolean bounded = Double.isFinite(x[j] > start[j] ? model.upper[j] : model.lower[j]);
      move[j] = bounded ? 0 : x[j] - start[j];
      small = Math.max(small, SMALL * Math.abs(x[j] - start[j]) * scales[j]);
    }
    for (int pass = 0; pass < PASSES; pass++) {
      BitSet blocked = new BitSet();
      model.linear.values().forEach(rows -> findBlocked(rows.constraint, move, blocked));
      if (blocked.isEmpty()) {
        return -Vectors.dot(slope, move);
      }
      double most = small;
      int[] cleared =
          blocked.stream()
              .filter(j -> move[j] != 0 && Math.abs(move[j]) * scales[j] <= most)
              .toArray();
      if (cleared.length == 0) {
        return 0;
      }
      Arrays.stream(cleared).forEach(j -> move[j] = 0);
    }
    return 0;
  }

  private static void findBlocked(LinearConstraint rows, double[] move, BitSet variables) {
    double[] changes = new double[rows.rows()];
    rows.values(move, changes);
    for (int i = 0; i < changes.length; i++) {
      if (Double.isFinite(changes[i] > 0 ? rows.upper(i) : rows.lower(i))
          && Math.abs(changes[i]) > BLOCKED * LinearRows.magnitude(rows, i, move)) {
        rows.matrix().forEachEntry(i, (j, value) -> variables.set(rows.over().index(j)));
      }
    }
  }
}
