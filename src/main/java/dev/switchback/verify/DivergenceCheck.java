package dev.switchback.verify;

import dev.switchback.function.Norm;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import dev.switchback.verify.cut.CutEvaluation;
import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.cut.Part;
import dev.switchback.verify.data.DataProfile;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Checks a point so far past the data that an objective which still falls there is unbounded. This
 * covers what no ray shows: oracles, and feasible sets that curve like a parabola.
 */
record DivergenceCheck(CutOracle oracle, DataProfile data) {
  /** The point must lie beyond so many times the farthest feature of the data. */
  private static final double BEYOND = 1e12;

  /** It may lie this share of its own length outside a constraint. */
  private static final double BLUR = 1e-9;

  /** A row blocks the move if it rises by more than this share of the magnitudes summed into it. */
  private static final double BLOCKED = 1e-6;

  /** Entries below this share of the move's largest may be rounding, or may stay bounded. */
  private static final double SMALL = 1e-4;

  private static final int PASSES = 50;

  /** Whether the objective falls from the start to the evaluated point, and nothing stops it. */
  boolean diverges(double[] start, CutEvaluation far) {
    double[] move = new double[start.length];
    Vectors.subtract(far.x(), start, move);
    if (oracle.program().domain().bounded()
        || !far.cuts().stream().allMatch(oracle::made)
        || !(data.length(move)
            > BEYOND * Math.max(data.length(start), data.wholeExtent().farthest()))
        || !oracle.parts().stream().skip(1).allMatch(part -> nearlyHolds(part, far))) {
      return false;
    }
    Part objective = oracle.parts().get(0);
    return !new RayCheck(oracle.program(), data).turnsUpwards(move)
        && unblock(move)
        && -Vectors.dot(far.subgradient(objective), move) > far.cuts().get(0).error(start);
  }

  private boolean nearlyHolds(Part part, CutEvaluation far) {
    double blur = BLUR * data.length(far.x());
    LinearConstraint rows = part.rows;
    if (rows == null) {
      return far.values()[part.index] - part.bound <= blur * data.dualLength(far.subgradient(part));
    }
    double[] values = new double[rows.rows()];
    rows.values(far.x(), values);
    double[] lengths =
        Norm.ofColumnScales(rows.over().gather(data.scales())).rowNorms(rows.matrix());
    return IntStream.range(0, values.length)
        .allMatch(i -> rows.excess(i, values[i]) <= blur * lengths[i]);
  }

  /**
   * Clears the entries that run into a bound, and then the small entries of each row that blocks
   * the move, until none does. False if a large entry is blocked. So a chain of rows, each of which
   * allows a little more than the last, is followed to its end and blocks the move.
   */
  private boolean unblock(double[] move) {
    double[] scales = data.scales();
    double largest =
        IntStream.range(0, move.length)
            .mapToDouble(j -> Math.abs(move[j]) * scales[j])
            .max()
            .orElse(0);
    Vectors.copy(RayCheck.unblocked(oracle.box(), move), move);
    for (int pass = 0; pass < PASSES; pass++) {
      BitSet blocked = new BitSet();
      for (Part part : oracle.parts()) {
        if (part.rows != null) {
          findBlocked(part.rows, move, blocked);
        }
      }
      int[] small =
          blocked.stream()
              .filter(j -> move[j] != 0 && Math.abs(move[j]) * scales[j] <= SMALL * largest)
              .toArray();
      if (small.length == 0) {
        return blocked.isEmpty();
      }
      Arrays.stream(small).forEach(j -> move[j] = 0);
    }
    return false;
  }

  private static void findBlocked(LinearConstraint rows, double[] move, BitSet variables) {
    double[] changes = new double[rows.rows()];
    rows.values(move, changes);
    for (int i = 0; i < changes.length; i++) {
      if (Double.isFinite(changes[i] > 0 ? rows.upper(i) : rows.lower(i))
          && Math.abs(changes[i]) > BLOCKED * rows.magnitude(i, move)) {
        rows.matrix().forEachEntry(i, (j, value) -> variables.set(rows.over().index(j)));
      }
    }
  }
}
