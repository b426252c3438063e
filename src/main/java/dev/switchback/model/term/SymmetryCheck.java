package dev.switchback.model.term;

import dev.switchback.linalg.Matrix;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;

/**
 * Refuses an affine matrix that is not symmetric for every x.
 *
 * @param subject what the message calls the matrix
 * @param sign −1 if the matrix that is checked is the negative of the user's
 */
public record SymmetryCheck(Origin origin, String subject, String remedy, double sign) {
  /**
   * Two mirrored numbers may differ by this share of the geometric mean of their rows' largest
   * numbers, as after an inverse. A variable's factors are also held to its own largest factor.
   */
  private static final double ROUNDING = 1e-9;

  /** Below this share of that mean, all of a variable's factors may be what cancelling left. */
  private static final double CANCELLED = 1e-5;

  /** For a term or a cone in JSON. */
  public static SymmetryCheck ofRows(Origin origin) {
    return new SymmetryCheck(
        origin,
        "The matrix that Ax − b holds row by row",
        "Give both triangles, with the same row of A and the same b for [i, j] as for [j, i].",
        1);
  }

  /** For an expression of a model, as a fault quotes it. */
  public static SymmetryCheck inModel(Origin origin, String expression) {
    return new SymmetryCheck(
        origin,
        expression,
        "Declare a matrix variable `symmetric`, and check the data. If you mean the symmetric part of M, write (M + M.T) / 2.",
        1);
  }

  public SymmetryCheck negated() {
    return new SymmetryCheck(origin, subject, remedy, -sign);
  }

  /** Ax − b holds one or more matrices of order n, each row by row. */
  public void require(int n, Matrix matrix, double[] offsets) {
    double[] own = new double[matrix.columns()];
    double[] mirrored = new double[own.length];
    double[] largest = new double[own.length];
    for (int k = 0; k < offsets.length; k++) {
      matrix.forEachEntry(k, (j, value) -> largest[j] = Math.max(largest[j], Math.abs(value)));
    }
    for (int at = 0; at < offsets.length; at += n * n) {
      double[] constantRoots = new double[n];
      double[] roots = new double[n];
      for (int k = 0; k < n * n; k++) {
        int i = k / n;
        constantRoots[i] = Math.max(constantRoots[i], Math.abs(offsets[at + k]));
        matrix.forEachEntry(at + k, (j, value) -> roots[i] = Math.max(roots[i], Math.abs(value)));
      }
      Arrays.setAll(constantRoots, i -> Math.sqrt(constantRoots[i]));
      Arrays.setAll(roots, i -> Math.sqrt(roots[i]));
      for (int i = 0; i < n; i++) {
        for (int j = i + 1; j < n; j++) {
          Entry entry = new Entry(offsets.length > n * n ? at / (n * n) : -1, i, j);
          int row = at + i * n + j;
          int mirror = at + j * n + i;
          if (differ(offsets[row], offsets[mirror], constantRoots[i] * constantRoots[j])) {
            throw refuse(entry, "the constant", -offsets[row], -offsets[mirror]);
          }
          double size = roots[i] * roots[j];
          matrix.addRow(row, 1, own);
          matrix.addRow(mirror, 1, mirrored);
          Matrix.EntryVisitor compare =
              (column, value) -> {
                double scale = Math.min(size, Math.max(largest[column], CANCELLED * size));
                if (differ(own[column], mirrored[column], scale)) {
                  throw refuse(entry, "a variable with the factor", own[column], mirrored[column]);
                }
                own[column] = 0;
                mirrored[column] = 0;
              };
          matrix.forEachEntry(row, compare);
          matrix.forEachEntry(mirror, compare);
        }
      }
    }
  }

  private record Entry(int matrix, int row, int column) {}

  private static boolean differ(double one, double other, double size) {
    return Math.abs(one - other) > ROUNDING * size;
  }

  private RuntimeException refuse(Entry at, String what, double one, double other) {
    return origin.refuse(
        "%s must be symmetric, but %sits entry [%s, %s] has %s %s where [%s, %s] has %s. %s"
            .formatted(
                subject,
                at.matrix < 0 ? "" : "in cone " + at.matrix + " ",
                at.row,
                at.column,
                what,
                Words.number(sign * one + 0.0),
                at.column,
                at.row,
                Words.number(sign * other + 0.0),
                remedy));
  }
}
