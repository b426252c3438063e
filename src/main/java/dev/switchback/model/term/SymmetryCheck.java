package dev.switchback.model.term;

import dev.switchback.linalg.Matrix;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;

/**
 * Refuses an affine matrix that is not symmetric for every x.
 *
 * @param subject what the message calls the matrix
 */
public record SymmetryCheck(Origin origin, String subject) {
  /**
   * Two mirrored numbers may differ by this share of the larger of themselves and the geometric
   * mean of their rows' largest numbers, as when they were summed in different orders.
   */
  private static final double ROUNDING = 1e-9;

  /** Ax − b holds one or more matrices of order n, each row by row. */
  public void require(int n, Matrix matrix, double[] offsets) {
    double[] own = new double[matrix.columns()];
    double[] mirrored = new double[own.length];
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
                if (differ(own[column], mirrored[column], size)) {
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
        "%s must be symmetric, but %sits entry [%s, %s] has %s %s where [%s, %s] has %s. Give both triangles alike, or use the mean of the matrix and its transpose."
            .formatted(
                subject,
                at.matrix < 0 ? "" : "in cone " + at.matrix + " ",
                at.row,
                at.column,
                what,
                Words.number(one + 0.0),
                at.column,
                at.row,
                Words.number(other + 0.0)));
  }
}
