package dev.switchback.verify.data;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;

/** Reads a small part of a matrix, so that a look at the data costs far less than a solve. */
final class RowSample {
  private static final int ENTRIES = 20_000;
  private static final int LEAST_ROWS = 50;

  private RowSample() {}

  /** The step between evenly spaced rows that stand for all. */
  static int stride(Matrix matrix) {
    return (int) Math.max(1, Math.min(matrix.entries() / ENTRIES, matrix.rows() / LEAST_ROWS));
  }

  static double[] diagonal(Matrix square) {
    double[] diagonal = new double[square.rows()];
    for (int i = 0; i < diagonal.length; i++) {
      int row = i;
      if (square instanceof DenseMatrix dense) {
        diagonal[i] = dense.get(i, i);
      } else {
        square.forEachEntry(i, (j, value) -> diagonal[row] += j == row ? value : 0);
      }
    }
    return diagonal;
  }
}
