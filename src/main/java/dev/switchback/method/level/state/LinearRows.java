package dev.switchback.method.level.state;

import dev.switchback.function.Norm;
import dev.switchback.method.LinearConstraint;
import dev.switchback.verify.Allowances;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.cut.Part;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;
import java.util.function.DoubleBinaryOperator;

/** A linear constraint. Its rows are known exactly, and become cuts when they are violated. */
public final class LinearRows {
  public final LinearConstraint constraint;
  private final CutOracle oracle;
  private final Part part;
  private final double[] values;
  private final BitSet held = new BitSet();
  private double[] lengths;

  /** How far each row is relaxed, or if negative tightened. Empty until one is. */
  private double[] relaxations = {};

  /**
   * How a point stands with the rows.
   *
   * @param distance to the farthest row that it violates by more than relaxation and rounding
   * @param violation the largest excess, in the user's units
   * @param ratio the largest excess over its allowance
   */
  record Excess(double distance, double violation, double ratio) {}

  LinearRows(CutOracle oracle, Part part, LinearConstraint constraint) {
    this.oracle = oracle;
    this.part = part;
    this.constraint = constraint;
    values = new double[constraint.rows()];
    lengths = values;
  }

  /** Rows are compared by distance, so that their own scales do not matter. */
  public void measureIn(Norm norm) {
    lengths = norm.on(constraint.over()).rowNorms(constraint.matrix());
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = lengths[i] > 0 ? lengths[i] : 1;
    }
  }

  double length(int row) {
    return lengths[row];
  }

  double relaxation(int row) {
    return relaxations.length == 0 ? 0 : relaxations[row];
  }

  /** The violation that a side of a row is allowed. */
  double allowed(Allowances.At at, Cut.Side side) {
    return at.linear(
        constraint,
        side.row(),
        side.sign() > 0 ? constraint.upper(side.row()) : constraint.lower(side.row()));
  }

  /** Relaxes every row, since others are likely to conflict by as much. */
  void relax(double[] x, Allowances.At at, DoubleBinaryOperator raised) {
    constraint.values(x, values);
    double[] next = new double[values.length];
    Arrays.setAll(
        next, i -> raised.applyAsDouble(relaxation(i), at.linear(constraint, i, values[i])));
    relaxations = next;
  }

  /** Tightens each row to this share of the room that x has in it. */
  void tighten(double[] x, double share) {
    constraint.values(x, values);
    double[] next = new double[values.length];
    Arrays.setAll(
        next,
        i ->
            Double.isFinite(constraint.excess(i, values[i]))
                ? share * constraint.excess(i, values[i])
                : 0);
    relaxations = next;
  }

  /** The share of the way between two points that keeps half of the room that the rows ask for. */
  double shareInside(double[] from, double[] to) {
    double[] before = new double[values.length];
    constraint.values(from, before);
    constraint.values(to, values);
    double share = 1;
    for (int i = 0; i < values.length; i++) {
      double start = constraint.excess(i, before[i]);
      double end = constraint.excess(i, values[i]);
      if (end > relaxation(i) / 2) {
        share = Math.min(share, (relaxation(i) - start) / (end - start));
      }
    }
    return share;
  }

  Excess excess(double[] x, Allowances.At at) {
    constraint.values(x, values);
    double distance = 0;
    double violation = 0;
    double ratio = 0;
    for (int i = 0; i < values.length; i++) {
      double excess = constraint.excess(i, values[i]);
      if (excess > 0) {
        double allowed = at.linear(constraint, i, values[i]);
        // What the user would not accept is never put down to rounding.
        double noise = excess > allowed ? 0 : Rounding.EVALUATION * constraint.magnitude(i, x);
        distance = Math.max(distance, (excess - relaxation(i) - noise) / lengths[i]);
        violation = Math.max(violation, excess);
        ratio = Math.max(ratio, excess / allowed);
      }
    }
    return new Excess(distance, violation, ratio);
  }

  /** A side of a row, and how far beyond it a point lies. */
  record Violation(LinearRows rows, Cut.Side side, double distance) {}

  /**
   * Offers the rows that x violates and the projection does not hold yet to a queue of the
   * farthest.
   */
  void offerViolations(double[] x, PriorityQueue<Violation> farthest, int most) {
    constraint.values(x, values);
    for (int i = 0; i < values.length; i++) {
      int sign = values[i] - constraint.upper(i) > constraint.lower(i) - values[i] ? 1 : -1;
      double excess = constraint.excess(i, values[i]);
      if (excess > relaxation(i)
          && !held.get(key(i, sign))
          && (farthest.size() < most || excess / lengths[i] > farthest.element().distance())) {
        farthest.add(new Violation(this, new Cut.Side(i, sign), excess / lengths[i]));
        if (farthest.size() > most) {
          farthest.remove();
        }
      }
    }
  }

  /** The cut of a side, which the projection then holds. */
  Cut hold(Cut.Side side) {
    held.set(key(side.row(), side.sign()));
    return oracle.rowCut(part, side);
  }

  /** The projection has dropped this side, so it may be pulled again. */
  void release(Cut.Side side) {
    held.clear(key(side.row(), side.sign()));
  }

  public void releaseAll() {
    held.clear();
  }

  private static int key(int row, int sign) {
    return 2 * row + (sign > 0 ? 1 : 0);
  }
}
