package dev.switchback.method.switching;

import dev.switchback.geometry.Mirror;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.running.RunningCut;
import dev.switchback.verify.running.RunningOracle;
import org.jspecify.annotations.Nullable;

/** Looks through the constraints at a point for the row to step on. */
final class Scan {
  /** Under the rule "first", this many rows of a matrix are multiplied at a time. */
  private static final int BLOCK_ROWS = 128;

  private final Constraint[] constraints;
  private final double[][] values;
  private final double[][] lower;
  private final double[][] upper;
  private final double threshold;
  private final boolean first;
  private final @Nullable RowTracker tracker;
  private boolean current;
  private int constraint;
  private int rowInConstraint;
  private int row;
  private double excess;

  /** With {@code tracking}, linear rows follow the steps where that is cheaper than a product. */
  Scan(Program program, Scheme scheme, boolean tracking) {
    constraints = program.constraints().toArray(new Constraint[0]);
    values = program.zeroMultipliers();
    lower = new double[constraints.length][];
    upper = new double[constraints.length][];
    for (int k = 0; k < constraints.length; k++) {
      Constraint each = constraints[k];
      lower[k] =
          each instanceof LinearConstraint rows ? rows.atLeast() : new double[] {each.lower(0)};
      upper[k] =
          each instanceof LinearConstraint rows ? rows.atMost() : new double[] {each.upper(0)};
    }
    threshold = scheme.threshold();
    first = scheme.firstViolated();
    tracker = tracking && RowTracker.pays(program) ? new RowTracker(program, values) : null;
  }

  /** Whether no row is above the threshold at x. It looks only once between two moves. */
  boolean passes(double[] x) {
    if (!current) {
      boolean estimated = tracker != null && tracker.update(x);
      search(x);
      // Rounding in the tracked values must not decide a tie.
      if (tracker != null && estimated && Math.abs(excess - threshold) <= 1e-6 * threshold) {
        tracker.refresh(x);
        search(x);
      }
      current = true;
    }
    return excess <= threshold;
  }

  private void search(double[] x) {
    excess = Double.NEGATIVE_INFINITY;
    for (int k = 0, offset = 0; k < constraints.length; offset += values[k++].length) {
      int rows = values[k].length;
      int block = first ? BLOCK_ROWS : rows;
      for (int from = 0; from < rows; from += block) {
        int to = Math.min(rows, from + block);
        if (!(constraints[k] instanceof LinearConstraint linear)) {
          constraints[k].values(x, values[k]);
        } else if (tracker == null) {
          linear.matrix().multiply(from, to, linear.over().gather(x), values[k]);
        }
        if (settles(k, offset, from, to)) {
          return;
        }
      }
    }
  }

  /** Takes in a range of rows, and returns whether the rest need not be seen. */
  private boolean settles(int k, int offset, int from, int to) {
    double[] rows = values[k];
    double[] atMost = upper[k];
    double[] atLeast = lower[k];
    for (int i = from; i < to; i++) {
      double above = rows[i] - atMost[i];
      double below = atLeast[i] - rows[i];
      if (!(above <= excess && below <= excess)) {
        excess = Math.max(above, below);
        constraint = k;
        rowInConstraint = i;
        row = offset + i;
        if (Double.isNaN(excess) || (first && excess > threshold)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Makes the cut of the chosen row. Its value is always exact. */
  void cut(RunningOracle oracle, double[] x, boolean exact, RunningCut cut) {
    cut.row = row;
    cut.sign = sign();
    cut.value = excess;
    oracle.completeRow(x, constraint, rowInConstraint, exact, cut);
  }

  /** Takes note of a step on the cut, which the mirror has proposed and will accept. */
  void moved(Mirror mirror, RunningCut cut, double stepSize) {
    current = false;
    if (tracker != null) {
      boolean linear = !cut.productive() && constraints[constraint] instanceof LinearConstraint;
      tracker.follow(cut, stepSize, linear ? mirror.contraction() : Double.NaN);
    }
  }

  /** The chosen row's excess. If the point passes, that is the largest, and −∞ without rows. */
  double excess() {
    return excess;
  }

  int constraint() {
    return constraint;
  }

  int rowInConstraint() {
    return rowInConstraint;
  }

  private double sign() {
    double value = values[constraint][rowInConstraint];
    return value > constraints[constraint].upper(rowInConstraint) ? 1 : -1;
  }
}
