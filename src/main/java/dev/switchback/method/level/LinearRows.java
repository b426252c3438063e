package dev.switchback.method.level;

import dev.switchback.function.Norm;
import dev.switchback.method.LinearConstraint;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** A linear constraint. Its rows are known exactly, and become cuts when they are violated. */
final class LinearRows {
  final Part part;
  final LinearConstraint constraint;
  private final double[] values;
  private final double[] origin;
  private final double tolerance;
  private final BitSet held = new BitSet();
  private double[] lengths;

  private double largest;

  LinearRows(Part part, LinearConstraint constraint, int dimension, double tolerance) {
    this.part = part;
    this.constraint = constraint;
    this.tolerance = tolerance;
    values = new double[constraint.rows()];
    lengths = values;
    origin = new double[dimension];
  }

  /** Rows are compared by distance, so that their own scales do not matter. */
  void measureIn(Norm norm) {
    lengths = norm.on(constraint.over()).rowNorms(constraint.matrix());
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = lengths[i] > 0 ? lengths[i] : 1;
    }
  }

  double length(int row) {
    return lengths[row];
  }

  /** The distance from x to the farthest row that it violates by more than slack and rounding. */
  double distance(double[] x) {
    constraint.values(x, values);
    double distance = 0;
    largest = 0;
    for (int i = 0; i < values.length; i++) {
      double excess = constraint.excess(i, values[i]);
      largest = Math.max(largest, excess);
      if (excess > part.slack) {
        double noise = 4 * Cut.ROUNDING * magnitude(constraint, i, x);
        // What the user would not accept is never put down to rounding in full.
        double left = excess - part.slack - (excess > tolerance ? 0 : noise);
        distance = Math.max(distance, left / lengths[i]);
      }
    }
    return distance;
  }

  /** The largest violation, in the user's units, at the point last measured. */
  double violation() {
    return largest;
  }

  /** Σ_j |a_ij·x_j|. */
  static double magnitude(LinearConstraint rows, int row, double[] x) {
    double[] size = new double[1];
    rows.matrix()
        .forEachEntry(row, (j, value) -> size[0] += Math.abs(value * x[rows.over().index(j)]));
    return size[0];
  }

  /** Cuts for the rows that x violates most, of those that the projection does not hold yet. */
  List<Cut> pull(double[] x, int most) {
    constraint.values(x, values);
    List<Cut.Side> violated = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      int sign = values[i] > constraint.upper(i) ? 1 : -1;
      if (constraint.excess(i, values[i]) > part.slack && !held.get(key(i, sign))) {
        violated.add(new Cut.Side(i, sign, lengths[i]));
      }
    }
    violated.sort(
        Comparator.comparingDouble(s -> -constraint.excess(s.row(), values[s.row()]) / s.length()));
    return violated.stream().limit(most).map(this::cut).toList();
  }

  private Cut cut(Cut.Side side) {
    held.set(key(side.row(), side.sign()));
    double[] slope = new double[origin.length];
    constraint.addRow(side.row(), side.sign(), slope);
    double bound = side.sign() > 0 ? constraint.upper(side.row()) : constraint.lower(side.row());
    return new Cut(part, slope, slope, origin, -side.sign() * bound, side);
  }

  /** The projection has dropped this side, so it may be pulled again. */
  void release(Cut.Side side) {
    held.clear(key(side.row(), side.sign()));
  }

  void releaseAll() {
    held.clear();
  }

  private static int key(int row, int sign) {
    return 2 * row + (sign > 0 ? 1 : 0);
  }
}
