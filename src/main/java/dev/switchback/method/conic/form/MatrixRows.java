package dev.switchback.method.conic.form;

import dev.switchback.cone.TriangleCone;
import dev.switchback.function.Selection;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.Triplets;

/** The rows of one semidefinite matrix of the conic program, addressed by the matrix's entries. */
record MatrixRows(ConicBuilder builder, int first, int order) {
  /** The whole squares that an engine keeps of a matrix, or copies for its eigenvalues. */
  private static final int SQUARES = 16;

  static MatrixRows add(ConicBuilder builder, int order) {
    builder.allowance.take((long) SQUARES * Double.BYTES * order * order, 0);
    return new MatrixRows(builder, builder.addCones(1, new TriangleCone(order)), order);
  }

  int row(int i, int j) {
    return first + Symmetric.place(order, i, j);
  }

  private static double scale(int i, int j) {
    return i == j ? 1 : Symmetric.ROOT_2;
  }

  /** Adds coefficient·x_column to the entries (i, j) and (j, i). */
  void add(int i, int j, int column, double coefficient) {
    builder.add(row(i, j), column, scale(i, j) * coefficient);
  }

  /**
   * Adds sign·(R + Rᵀ)/2 to the top left corner, where R of order n lies in the rows of A·x[over] −
   * b from a position on.
   */
  void addSymmetric(double sign, int n, Matrix matrix, Selection over, double[] offsets, int at) {
    int size = Symmetric.triangleSize(n);
    int[] rows = new int[size];
    double[] factors = new double[size];
    int[] lower = new int[size];
    int[] upper = new int[size];
    for (int j = 0, k = 0; j < n; j++) {
      for (int i = j; i < n; i++, k++) {
        rows[k] = row(i, j);
        factors[k] = sign * scale(i, j) / 2;
        lower[k] = at + i * n + j;
        upper[k] = at + j * n + i;
        builder.addConstant(rows[k], -factors[k] * (offsets[lower[k]] + offsets[upper[k]]));
      }
    }
    builder.addData(sums(matrix, lower, upper), over, rows, factors);
  }

  /** The sums of pairs of rows. */
  private Matrix sums(Matrix matrix, int[] first, int[] second) {
    if (matrix instanceof DenseMatrix) {
      builder.allowance.takeDense((long) first.length * matrix.columns());
      DenseMatrix sums = DenseMatrix.uninitialised(first.length, matrix.columns());
      builder.onClose(sums::close);
      double[] one = new double[matrix.columns()];
      double[] other = new double[one.length];
      for (int k = 0; k < first.length; k++) {
        matrix.copyRow(first[k], one);
        matrix.copyRow(second[k], other);
        Vectors.addScaled(1, other, one);
        sums.setRow(k, one);
      }
      return sums;
    }
    Triplets sums = new Triplets();
    for (int k = 0; k < first.length; k++) {
      int row = k;
      matrix.forEachEntry(first[k], (j, value) -> sums.add(row, j, value));
      matrix.forEachEntry(second[k], (j, value) -> sums.add(row, j, value));
    }
    return sums.toMatrix(first.length, matrix.columns());
  }

  /** Puts R of so many rows, which is all of A·x[over] − b, in the top right corner. */
  void addCorner(int height, Matrix matrix, Selection over, double[] offsets) {
    int width = order - height;
    int[] rows = new int[offsets.length];
    for (int k = 0; k < rows.length; k++) {
      rows[k] = row(k / width, height + k % width);
      builder.addConstant(rows[k], -Symmetric.ROOT_2 * offsets[k]);
    }
    builder.addData(matrix, over, rows, Vectors.filled(rows.length, Symmetric.ROOT_2));
  }

  /** The entries of the dual matrix in its first rows and in some columns, row by row. */
  double[] dual(ConicPoint point, double factor, int height, int firstColumn, int width) {
    double[] entries = new double[height * width];
    for (int i = 0, k = 0; i < height; i++) {
      for (int j = firstColumn; j < firstColumn + width; j++) {
        entries[k++] = factor * point.z()[row(i, j)] / scale(i, j);
      }
    }
    return entries;
  }
}
