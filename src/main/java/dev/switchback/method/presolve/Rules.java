package dev.switchback.method.presolve;

import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.presolve.LinkedMatrix.Line;
import dev.switchback.method.presolve.LinkedMatrix.Lines;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/**
 * The cheap rules of Andersen and Andersen (1995): redundant, forcing and singleton rows, fixed and
 * dominated columns, and substitution. A contradiction is left in place, for the engine to prove.
 */
final class Rules {
  private static final int MOST_ROUNDS = 30;

  /** Two numbers that differ by this share are equal. */
  private static final double EQUAL = 1e-12;

  /**
   * A pivot is at least this share of its row's largest entry, which bounds the growth of errors.
   */
  private static final double LEAST_PIVOT = 0.01;

  /** Longer lines are not searched for implied bounds. */
  private static final int LONG_LINE = 32;

  /** The most entries that a substitution may add, less those that it removes. */
  private static final int MOST_FILL = 4;

  /** Users write larger bounds for none, and a variable at one would round the others away. */
  private static final double LARGEST_VALUE = 1e9;

  private final LinearPart part;
  private final Lines rows;
  private final Lines columns;

  private Rules(LinearPart part) {
    this.part = part;
    rows = part.rows;
    columns = part.columns;
  }

  static void apply(LinearPart part, BooleanSupplier interrupted) {
    Rules rules = new Rules(part);
    int before = -1;
    for (int round = 0; round < MOST_ROUNDS && part.steps.size() > before; round++) {
      Shards.check(interrupted);
      before = part.steps.size();
      sweep(part.rows, rules::checkRow);
      sweep(part.columns, rules::checkColumn);
    }
  }

  private static void sweep(Lines lines, IntConsumer rule) {
    for (int at = 0; at < lines.changed.length; at++) {
      if (lines.changed[at]) {
        lines.changed[at] = false;
        rule.accept(at);
      }
    }
  }

  private static boolean atMost(double a, double b) {
    return a <= b || (Double.isFinite(b) && a - b <= EQUAL * Math.abs(b));
  }

  private void checkRow(int row) {
    if (rows.length[row] == 1 && !part.isFree(row)) {
      toBounds(row);
      return;
    }
    double least = part.leastActivity(row, 1, -1);
    double most = -part.leastActivity(row, -1, -1);
    if (atMost(part.atLeast[row], least) && atMost(most, part.atMost[row])) {
      part.drop(row);
    } else if (atMost(part.atMost[row], least) && atMost(least, part.atMost[row])) {
      force(row, 1);
    } else if (atMost(part.atLeast[row], most) && atMost(most, part.atLeast[row])) {
      force(row, -1);
    }
  }

  private void toBounds(int row) {
    int j = columns.line[rows.first[row]];
    double a = part.matrix.value[rows.first[row]];
    double least = Math.max(part.lower[j], (a > 0 ? part.atLeast[row] : part.atMost[row]) / a);
    double most = Math.min(part.upper[j], (a > 0 ? part.atMost[row] : part.atLeast[row]) / a);
    if (atMost(least, most)
        && least < Double.POSITIVE_INFINITY
        && most > Double.NEGATIVE_INFINITY) {
      part.steps.add(new Undo.Singleton(row, j, a, least > part.lower[j], most < part.upper[j]));
      part.drop(row);
      part.bound(j, Math.min(least, most), most);
    }
  }

  private void force(int row, double side) {
    Line entries = part.matrix.row(row);
    part.steps.add(new Undo.Forcing(row, side, entries));
    part.drop(row);
    for (int k = 0; k < entries.indices().length; k++) {
      int j = entries.indices()[k];
      double value = side * entries.values()[k] > 0 ? part.lower[j] : part.upper[j];
      part.bound(j, value, value);
    }
  }

  private void checkColumn(int j) {
    if (part.removed[j] || part.shared[j]) {
      return;
    }
    boolean mayFall = part.costs[j] >= 0;
    boolean mayRise = part.costs[j] <= 0;
    int pivot = -1;
    for (int e = columns.first[j]; e >= 0; e = columns.next[e]) {
      int row = rows.line[e];
      boolean positive = part.matrix.value[e] > 0;
      mayFall &= Double.isInfinite(positive ? part.atLeast[row] : part.atMost[row]);
      mayRise &= Double.isInfinite(positive ? part.atMost[row] : part.atLeast[row]);
      if (part.atLeast[row] == part.atMost[row]
          && (pivot < 0 || rows.length[row] < rows.length[rows.line[pivot]])) {
        pivot = e;
      }
    }
    if (part.lower[j] == part.upper[j] || (mayFall && Math.abs(part.lower[j]) <= LARGEST_VALUE)) {
      part.fix(j, part.lower[j]);
    } else if (mayRise && Math.abs(part.upper[j]) <= LARGEST_VALUE) {
      part.fix(j, part.upper[j]);
    } else if (pivot >= 0) {
      trySubstituting(j, pivot);
    }
  }

  /** It pays if the row goes too, becomes a bound, or had the column as its slack. */
  private void trySubstituting(int j, int pivot) {
    int length = rows.length[rows.line[pivot]];
    long fill = (columns.length[j] - 2L) * (length - 2) - 2;
    if (length < 2 || fill > MOST_FILL) {
      return;
    }
    double least = implies(j, -1) ? Double.NEGATIVE_INFINITY : part.lower[j];
    double most = implies(j, 1) ? Double.POSITIVE_INFINITY : part.upper[j];
    int open = (Double.isInfinite(least) ? 1 : 0) + (Double.isInfinite(most) ? 1 : 0);
    boolean pays =
        length == 2 || (open == 2 && length <= LONG_LINE) || (open > 0 && columns.length[j] == 1);
    if (pays && isStable(pivot)) {
      part.substitute(pivot, least, most);
    }
  }

  /** Whether the bound on this side of the column is infinite, or one of its rows implies it. */
  private boolean implies(int j, double side) {
    double bound = side > 0 ? part.upper[j] : -part.lower[j];
    boolean implied = Double.isInfinite(bound);
    for (int e = columns.first[j];
        e >= 0 && !implied && columns.length[j] <= LONG_LINE;
        e = columns.next[e]) {
      int row = rows.line[e];
      double sign = side * Math.signum(part.matrix.value[e]);
      double limit = sign > 0 ? part.atMost[row] : -part.atLeast[row];
      implied =
          Double.isFinite(limit)
              && rows.length[row] <= LONG_LINE
              && atMost(
                  (limit - part.leastActivity(row, sign, e)) / Math.abs(part.matrix.value[e]),
                  bound);
    }
    return implied;
  }

  /** It stops at the first entry that is too large. */
  private boolean isStable(int pivot) {
    double largest = Math.abs(part.matrix.value[pivot]) / LEAST_PIVOT;
    int e = rows.first[rows.line[pivot]];
    while (e >= 0 && Math.abs(part.matrix.value[e]) <= largest) {
      e = rows.next[e];
    }
    return e < 0;
  }
}
