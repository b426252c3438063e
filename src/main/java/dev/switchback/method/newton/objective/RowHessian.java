package dev.switchback.method.newton.objective;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Gram;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** AᵀWA on some of A's columns, and estimates of what products with A cost on one core. */
public final class RowHessian {
  /** A dense matrix's diagonal is estimated from about this many rows. */
  private static final int DIAGONAL_ROWS = 400;

  private RowHessian() {}

  public static double seconds(Matrix matrix, double columnShare) {
    double entries = (double) matrix.entries();
    if (matrix instanceof SparseMatrix sparse) {
      return Machine.SPARSE_ENTRY * (entries + pairs(sparse) * columnShare * columnShare);
    }
    return Machine.DENSE_ENTRY * entries
        + Machine.gram(matrix.rows(), columnShare * matrix.columns());
  }

  /** The products in AᵀA's lower triangle. */
  static double pairs(SparseMatrix matrix) {
    double pairs = 0;
    for (int i = 0; i < matrix.rows(); i++) {
      double length = matrix.start(i + 1) - matrix.start(i);
      pairs += length * (length + 1) / 2;
    }
    return pairs;
  }

  /** See {@link SmoothPart#addHessian}. Column j of the matrix has the place {@code place[j]}. */
  public static void add(
      Matrix matrix,
      double[] weights,
      int[] place,
      int leading,
      double[][] out,
      BooleanSupplier interrupted) {
    if (matrix instanceof SparseMatrix sparse) {
      addSparse(sparse, weights, place, leading, out, interrupted);
      return;
    }
    int[] columnAt = new int[out.length];
    for (int j = 0; j < place.length; j++) {
      if (place[j] >= 0) {
        columnAt[place[j]] = j + 1;
      }
    }
    int[] columns = new int[Math.min(place.length, out.length)];
    int[] places = new int[columns.length];
    int k = 0;
    int first = 0;
    for (int a = 0; a < columnAt.length; a++) {
      if (columnAt[a] > 0) {
        columns[k] = columnAt[a] - 1;
        places[k++] = a;
        first += a < leading ? 1 : 0;
      }
    }
    double[] gram = new double[first * k];
    DenseKernels.gram(
        (DenseMatrix) matrix, weights, Arrays.copyOf(columns, k), first, gram, interrupted);
    for (int j = 0; j < first; j++) {
      double[] row = out[places[j]];
      for (int i = j; i < k; i++) {
        row[places[i]] += gram[j * k + i];
      }
    }
  }

  private static void addSparse(
      SparseMatrix matrix,
      double[] weights,
      int[] place,
      int leading,
      double[][] out,
      BooleanSupplier interrupted) {
    int[] places = new int[Math.min(place.length, out.length)];
    double[] values = new double[places.length];
    for (int i = 0; i < weights.length; i++) {
      if ((i & 255) == 0) {
        Shards.check(interrupted);
      }
      int count = 0;
      for (int p = matrix.start(i); p < matrix.start(i + 1); p++) {
        if (place[matrix.column(p)] >= 0) {
          places[count] = place[matrix.column(p)];
          values[count++] = matrix.value(p);
        }
      }
      addPairs(weights[i], places, values, count, leading, out);
    }
  }

  private static void addPairs(
      double weight, int[] places, double[] values, int count, int leading, double[][] out) {
    for (int p = 0; p < count; p++) {
      double factor = weight * values[p];
      for (int q = p; q < count; q++) {
        int a = Math.min(places[p], places[q]);
        if (a < leading) {
          out[a][places[p] + places[q] - a] += factor * values[q];
        }
      }
    }
  }

  /** AᵀWA's diagonal. A dense matrix's is from evenly spaced rows, unless those miss a column. */
  public static double[] diagonal(Matrix matrix, double[] weights) {
    if (matrix instanceof DenseMatrix) {
      int stride = Math.max(1, matrix.rows() / DIAGONAL_ROWS) | 1;
      double[] sums = denseDiagonal(matrix, weights, stride);
      return Arrays.stream(sums).allMatch(sum -> sum > 0)
          ? sums
          : denseDiagonal(matrix, weights, 1);
    }
    return Gram.diagonal(matrix, weights);
  }

  /** Each column's mean square, estimated in the same way. */
  public static double[] meanSquares(Matrix matrix) {
    double[] sums = new double[matrix.columns()];
    double[] row = new double[sums.length];
    int stride = Math.max(1, matrix.rows() / DIAGONAL_ROWS) | 1;
    for (int i = 0; i < matrix.rows() && matrix instanceof DenseMatrix; i += stride) {
      matrix.copyRow(i, row);
      addSquares((double) stride / matrix.rows(), row, sums);
    }
    return Arrays.stream(sums).allMatch(sum -> sum > 0)
        ? sums
        : diagonal(matrix, Vectors.filled(matrix.rows(), 1.0 / matrix.rows()));
  }

  private static double[] denseDiagonal(Matrix matrix, double[] weights, int stride) {
    double[] sums = new double[matrix.columns()];
    double[] row = new double[sums.length];
    double taken = 0;
    for (int i = 0; i < weights.length; i += stride) {
      matrix.copyRow(i, row);
      addSquares(weights[i], row, sums);
      taken += weights[i];
    }
    Vectors.scale(taken > 0 ? Vectors.sum(weights) / taken : 0, sums);
    return sums;
  }

  private static void addSquares(double weight, double[] row, double[] sums) {
    for (int j = 0; j < row.length; j++) {
      sums[j] += weight * row[j] * row[j];
    }
  }
}
