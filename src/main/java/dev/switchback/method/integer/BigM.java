package dev.switchback.method.integer;

import dev.switchback.geometry.Box;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.method.linear.RowList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Shrinks the M of rows such as x ≤ M·z. A search takes z = 1e-7 for 0, which a large M turns into
 * a real x. Bounds are derived from the rows and from the best objective so far, and M falls to
 * what they allow (Savelsbergh, 1994). No point with a better objective is lost.
 */
final class BigM {
  /** An integer's coefficient is big at so many times the least of its row. */
  static final double BIG = 1e5;

  private static final int PASSES = 10;

  /** Derived bounds are widened by this share of the magnitudes that they come from. */
  private static final double WIDENING = 1e-9;

  private final LinearProgram program;
  private final boolean[] whole;
  private final double[] lower;
  private final double[] upper;

  private BigM(LinearProgram program) {
    this.program = program;
    whole = new boolean[program.columns()];
    Arrays.stream(program.integers()).forEach(j -> whole[j] = true);
    lower = program.lower().clone();
    upper = program.upper().clone();
  }

  /** By column, the largest ratio of an integer's coefficient to the least in the same row. */
  static double[] ratios(LinearProgram program) {
    BigM own = new BigM(program);
    double[] ratios = new double[program.columns()];
    for (int i = 0; i < program.rows(); i++) {
      double least = own.least(i);
      program
          .matrix()
          .forEachEntry(
              i,
              (j, value) -> {
                if (own.whole[j] && own.lower[j] < own.upper[j]) {
                  ratios[j] = Math.max(ratios[j], Math.abs(value) / least);
                }
              });
    }
    return ratios;
  }

  private double least(int row) {
    SparseMatrix a = program.matrix();
    return IntStream.range(a.start(row), a.start(row + 1))
        .mapToDouble(at -> Math.abs(a.value(at)))
        .filter(size -> size > 0)
        .min()
        .orElse(1);
  }

  /** The program with each big M of a binary as small as the ceiling on its objective allows. */
  static LinearProgram tightened(LinearProgram program, double ceiling) {
    BigM own = propagated(program, ceiling);
    RowList rows = new RowList();
    for (int i = 0; i < program.rows(); i++) {
      boolean above = Double.isFinite(program.atMost()[i]);
      if (above == Double.isFinite(program.atLeast()[i])) {
        rows.copy(program, i, 1);
      } else {
        Affine row = Affine.row(program.matrix(), i, 0).times(above ? 1 : -1);
        own.tighten(row, above ? program.atMost()[i] : -program.atLeast()[i], own.least(i), rows);
      }
    }
    return rows.in(program);
  }

  /** Bounds that hold wherever the rows do. */
  static Box implied(LinearProgram program) {
    BigM own = propagated(program, Double.POSITIVE_INFINITY);
    return new Box(own.lower, own.upper);
  }

  private static BigM propagated(LinearProgram program, double ceiling) {
    BigM own = new BigM(program);
    RowList all = new RowList();
    int objective = all.add(Double.NEGATIVE_INFINITY, ceiling - program.offset());
    for (int j = 0; j < program.columns(); j++) {
      all.set(objective, j, program.cost()[j]);
    }
    all.copyAll(program);
    LinearProgram capped = all.in(program);
    for (int pass = 0; pass < PASSES; pass++) {
      for (int i = 0; i < capped.rows(); i++) {
        Affine row = Affine.row(capped.matrix(), i, 0);
        own.propagate(row, capped.atMost()[i]);
        own.propagate(row.times(-1), -capped.atLeast()[i]);
      }
    }
    return own;
  }

  /** From ⟨a, x⟩ ≤ most, each a_j·x_j is at most that less the least of the others. */
  private void propagate(Affine row, double most) {
    double[] parts = extremes(row, -1);
    double sum = Arrays.stream(parts).filter(Double::isFinite).sum();
    double size = Arrays.stream(parts).filter(Double::isFinite).map(Math::abs).sum();
    long endless = Arrays.stream(parts).filter(Double::isInfinite).count();
    for (int k = 0; k < parts.length && Double.isFinite(most); k++) {
      int j = row.columns()[k];
      double a = row.values()[k];
      if (a != 0 && endless == (Double.isFinite(parts[k]) ? 0 : 1)) {
        double others = Double.isFinite(parts[k]) ? sum - parts[k] : sum;
        double limit = (most - others + WIDENING * (size + Math.abs(most))) / a;
        if (a > 0) {
          upper[j] = Math.max(lower[j], Math.min(upper[j], limit));
        } else {
          lower[j] = Math.min(upper[j], Math.max(lower[j], limit));
        }
      }
    }
  }

  /** Each a_j·x_j at its greatest, for a side of 1, or at its least, for −1. */
  private double[] extremes(Affine row, int side) {
    double[] parts = new double[row.columns().length];
    for (int k = 0; k < parts.length; k++) {
      double a = row.values()[k];
      parts[k] = a == 0 ? 0 : a * (side * a > 0 ? upper : lower)[row.columns()[k]];
    }
    return parts;
  }

  /** Where one value of z makes ⟨a, x⟩ ≤ most idle, the row need allow only what x can reach. */
  private void tighten(Affine row, double bound, double least, RowList rows) {
    double most = bound;
    double[] a = row.values();
    for (int k = 0; k < a.length; k++) {
      int j = row.columns()[k];
      if (whole[j]
          && program.lower()[j] == 0
          && program.upper()[j] == 1
          && Math.abs(a[k]) >= BIG * least) {
        double[] parts = extremes(row, 1);
        parts[k] = 0;
        double size = Arrays.stream(parts).map(Math::abs).sum();
        double reach = Arrays.stream(parts).sum() + WIDENING * size + least;
        double strict = a[k] < 0 ? most : most - a[k];
        double m = reach - strict;
        if (m > 0 && m < Math.abs(a[k])) {
          most = a[k] < 0 ? most : reach;
          a[k] = Math.copySign(m, a[k]);
        }
      }
    }
    int added = rows.add(Double.NEGATIVE_INFINITY, most);
    for (int k = 0; k < a.length; k++) {
      rows.set(added, row.columns()[k], a[k]);
    }
  }
}
