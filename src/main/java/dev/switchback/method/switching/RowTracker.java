package dev.switchback.method.switching;

import dev.switchback.geometry.Ball;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.running.RunningCut;
import java.util.List;

/**
 * Keeps Ax up to date without a product. After a step on row p with x⁺ − c = σ·(x − h·a_p − c), Ax⁺
 * = Ac + σ·(Ax − h·Aa_p − Ac), and Aa_p is a column of the Gram matrix, made when first needed.
 */
final class RowTracker {
  private static final int MAX_ROWS = 1024;

  /** Rounding adds up, so the values are computed afresh after this many updates. */
  private static final int MAX_UPDATES = 256;

  private final List<Constraint> constraints;
  private final double[][] values;
  private final double[][] atCenter;
  private final double[][] scratch;
  private final double[][] gram;
  private final boolean[] known;
  private int updates = MAX_UPDATES;

  /** Whether the Gram matrix is small, and one of its columns much smaller than A. */
  static boolean pays(Program program) {
    long rows = 0;
    long entries = 0;
    for (Constraint constraint : program.constraints()) {
      rows += constraint.rows();
      entries += constraint instanceof LinearConstraint linear ? linear.matrix().entries() : 0;
    }
    return rows > 1 && rows <= MAX_ROWS && entries >= 16 * rows && rows * rows <= 8 * entries;
  }

  /** It writes the linear constraints' entries of {@code values}. */
  RowTracker(Program program, double[][] values) {
    constraints = program.constraints();
    this.values = values;
    atCenter = program.zeroMultipliers();
    scratch = program.zeroMultipliers();
    if (program.domain() instanceof Ball ball) {
      multiply(ball.center(), atCenter);
    }
    int rows = program.rows();
    gram = new double[rows][rows];
    known = new boolean[rows];
  }

  /** Makes the values those at x, and returns whether they come from updates. */
  boolean update(double[] x) {
    if (updates >= MAX_UPDATES) {
      refresh(x);
    }
    return updates > 0;
  }

  void refresh(double[] x) {
    multiply(x, values);
    updates = 0;
  }

  /** Follows a step. A contraction of NaN stands for a step of any other form. */
  void follow(RunningCut cut, double stepSize, double contraction) {
    if (Double.isNaN(contraction)) {
      updates = MAX_UPDATES;
      return;
    }
    double[] column = column(cut);
    double factor = stepSize * cut.sign;
    for (int k = 0, offset = 0; k < values.length; offset += values[k++].length) {
      double[] rows = values[k];
      double[] center = atCenter[k];
      // The compiler vectorises only where all arrays share one index.
      double[] part = scratch[k];
      System.arraycopy(column, offset, part, 0, rows.length);
      for (int i = 0; i < rows.length; i++) {
        rows[i] = center[i] + contraction * (rows[i] - factor * part[i] - center[i]);
      }
    }
    updates++;
  }

  private double[] column(RunningCut cut) {
    double[] column = gram[cut.row];
    if (!known[cut.row]) {
      multiply(cut.gradient, scratch);
      for (int k = 0, offset = 0; k < scratch.length; offset += scratch[k++].length) {
        System.arraycopy(scratch[k], 0, column, offset, scratch[k].length);
      }
      Vectors.scale(cut.sign, column);
      known[cut.row] = true;
    }
    return column;
  }

  private void multiply(double[] x, double[][] out) {
    for (int k = 0; k < out.length; k++) {
      if (constraints.get(k) instanceof LinearConstraint linear) {
        linear.values(x, out[k]);
      }
    }
  }
}
