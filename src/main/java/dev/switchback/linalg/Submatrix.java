package dev.switchback.linalg;

import dev.switchback.Internal;
import java.util.Arrays;

/** Copies of some rows and columns of a matrix. */
@Internal
public final class Submatrix {
  private Submatrix() {}

  /**
   * A new matrix of the same kind, which the caller closes.
   *
   * @param columns rising
   * @param factors on each row of the copy
   * @param shifted whether the copy has one more column, of −1
   */
  public static Matrix of(
      Matrix matrix, int[] rows, int[] columns, double[] factors, boolean shifted) {
    return matrix instanceof SparseMatrix sparse
        ? ofSparse(sparse, rows, columns, factors, shifted)
        : ofDense(matrix, rows, columns, factors, shifted);
  }

  private static Matrix ofDense(
      Matrix matrix, int[] rows, int[] columns, double[] factors, boolean shifted) {
    DenseMatrix copy = DenseMatrix.uninitialised(rows.length, columns.length + (shifted ? 1 : 0));
    double[] row = new double[matrix.columns() + 1];
    for (int i = 0; i < rows.length; i++) {
      matrix.copyRow(rows[i], row);
      compact(row, columns, factors[i]);
      row[columns.length] = -1;
      copy.setRow(i, row);
    }
    return copy;
  }

  private static void compact(double[] row, int[] columns, double factor) {
    for (int j = 0; j < columns.length; j++) {
      row[j] = factor * row[columns[j]];
    }
  }

  private static Matrix ofSparse(
      SparseMatrix matrix, int[] rows, int[] columns, double[] factors, boolean shifted) {
    int[] place = new int[matrix.columns()];
    Arrays.fill(place, -1);
    for (int j = 0; j < columns.length; j++) {
      place[columns[j]] = j;
    }
    int most = Arrays.stream(rows).map(i -> matrix.start(i + 1) - matrix.start(i) + 1).sum();
    int[] start = new int[rows.length + 1];
    int[] column = new int[most];
    double[] value = new double[most];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int p = matrix.start(rows[i]); p < matrix.start(rows[i] + 1); p++) {
        if (place[matrix.column(p)] >= 0) {
          column[count] = place[matrix.column(p)];
          value[count++] = factors[i] * matrix.value(p);
        }
      }
      if (shifted) {
        column[count] = columns.length;
        value[count++] = -1;
      }
      start[i + 1] = count;
    }
    return SparseMatrix.ofRows(
        columns.length + (shifted ? 1 : 0),
        start,
        Arrays.copyOf(column, count),
        Arrays.copyOf(value, count));
  }
}
