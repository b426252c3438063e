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
  private boolean moved = true;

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
      double least = own.leastEntry(i);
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

  private double leastEntry(int row) {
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
        own.tighten(
            row, above ? program.atMost()[i] : -program.atLeast()[i], own.leastEntry(i), rows);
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
    for (int pass = 0; pass < PASSES && own.moved; pass++) {
      own.moved = false;
      for (int i = 0; i < capped.rows(); i++) {
        own.propagate(capped.matrix(), i, 1, capped.atMost()[i]);
        own.propagate(capped.matrix(), i, -1, -capped.atLeast()[i]);
      }
    }
    return own;
  }

  /** From ⟨a, x⟩ ≤ most, each a_j·x_j is at most that less the least of the others. */
  private void propagate(SparseMatrix matrix, int row, int sign, double most) {
    double sum = 0;
    double size = Math.abs(most);
    int endless = 0;
    for (int at = matrix.start(row); at < matrix.start(row + 1) && size < Double.MAX_VALUE; at++) {
      double part = least(sign * matrix.value(at), matrix.column(at));
      endless += Double.isFinite(part) ? 0 : 1;
      sum += Double.isFinite(part) ? part : 0;
      size += Double.isFinite(part) ? Math.abs(part) : 0;
    }
    for (int at = matrix.start(row); at < matrix.start(row + 1) && size < Double.MAX_VALUE; at++) {
      int j = matrix.column(at);
      double a = sign * matrix.value(at);
      double part = least(a, j);
      if (a != 0 && endless == (Double.isFinite(part) ? 0 : 1)) {
        double limit = (most - sum + (Double.isFinite(part) ? part : 0) + WIDENING * size) / a;
        moved |= a > 0 ? limit < upper[j] : limit > lower[j];
        upper[j] = a > 0 ? Math.max(lower[j], Math.min(upper[j], limit)) : upper[j];
        lower[j] = a < 0 ? Math.min(upper[j], Math.max(lower[j], limit)) : lower[j];
      }
    }
  }

  /** The least that a·x_j can be. */
  private double least(double a, int j) {
    return a == 0 ? 0 : a * (a > 0 ? lower[j] : upper[j]);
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
        double[] parts = new double[a.length];
        Arrays.setAll(parts, other -> -least(-a[other], row.columns()[other]));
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
