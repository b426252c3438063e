package dev.switchback.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyev;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import dev.switchback.linalg.blas.Blas;
import java.util.function.BooleanSupplier;

/** Gram products Σ w_i·a_i·a_iᵀ, as full symmetric arrays of columns² numbers. */
public final class Gram {
  private static final int BLOCK_ROWS = 256;

  private Gram() {}

  /** The product for weights w ≥ 0. Rows of weight 0 are not read. */
  public static double[] of(Matrix matrix, double[] weights) {
    return of(matrix, weights, () -> false);
  }

  /** The same, but of the rows read so far once it is interrupted. */
  public static double[] of(Matrix matrix, double[] weights, BooleanSupplier interrupted) {
    int n = matrix.columns();
    double[] gram = new double[n * n];
    // Sparse rows pay for their pairs one by one, at a small part of the speed of BLAS.
    double fill = (double) matrix.entries() / matrix.rows() / n;
    if (fill < 0.2 || matrix.entries() * n < 20_000) {
      addByPairs(matrix, weights, gram, interrupted);
    } else {
      addByBlocks(matrix, weights, gram, interrupted);
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        gram[i * n + j] = gram[j * n + i];
      }
    }
    return gram;
  }

  /** The diagonal alone. */
  public static double[] diagonal(Matrix matrix, double[] weights) {
    double[] diagonal = new double[matrix.columns()];
    double[] row = new double[matrix instanceof DenseMatrix ? diagonal.length : 0];
    for (int i = 0; i < matrix.rows(); i++) {
      double weight = weights[i];
      if (weight != 0 && row.length > 0) {
        matrix.copyRow(i, row);
        for (int j = 0; j < row.length; j++) {
          diagonal[j] += weight * row[j] * row[j];
        }
      } else if (weight != 0) {
        matrix.forEachEntry(i, (j, value) -> diagonal[j] += weight * value * value);
      }
    }
    return diagonal;
  }

  /** The largest eigenvalue of a symmetric array, which is overwritten; +∞ if none is found. */
  public static double largestEigenvalue(double[] symmetric, int n) {
    NativeAlgebra.load();
    double[] eigenvalues = new double[n];
    boolean found =
        Vectors.isFinite(symmetric)
            && LAPACKE_dsyev(LAPACK_COL_MAJOR, (byte) 'N', (byte) 'U', n, symmetric, n, eigenvalues)
                == 0;
    return found ? eigenvalues[n - 1] : Double.POSITIVE_INFINITY;
  }

  private static boolean goesOn(int row, BooleanSupplier interrupted) {
    return row % BLOCK_ROWS != 0 || !interrupted.getAsBoolean();
  }

  private static void addByPairs(
      Matrix matrix, double[] weights, double[] gram, BooleanSupplier interrupted) {
    int n = matrix.columns();
    int[] columns = new int[n];
    double[] values = new double[n];
    int[] count = new int[1];
    for (int i = 0; i < matrix.rows() && goesOn(i, interrupted); i++) {
      double weight = weights[i];
      count[0] = 0;
      if (weight != 0) {
        matrix.forEachEntry(
            i,
            (j, value) -> {
              columns[count[0]] = j;
              values[count[0]++] = value;
              for (int k = 0; k < count[0]; k++) {
                gram[columns[k] * n + j] += weight * value * values[k];
              }
            });
      }
    }
  }

  private static void addByBlocks(
      Matrix matrix, double[] weights, double[] gram, BooleanSupplier interrupted) {
    int n = matrix.columns();
    double[] row = new double[n];
    try (DenseMatrix block = DenseMatrix.zeros(BLOCK_ROWS, n);
        DenseMatrix sum = DenseMatrix.zeros(n, n)) {
      int filled = 0;
      for (int i = 0; i < matrix.rows() && goesOn(i, interrupted); i++) {
        if (weights[i] != 0) {
          matrix.copyRow(i, row);
          Vectors.scale(Math.sqrt(weights[i]), row);
          block.setRow(filled++, row);
        }
        if (filled == BLOCK_ROWS || (filled > 0 && i == matrix.rows() - 1)) {
          Blas.current().syrk(n, filled, block.address(0), n, 1, sum.address(0), n);
          filled = 0;
        }
      }
      for (int i = 0; i < n; i++) {
        sum.read(i, i, gram, i * n + i, n - i);
      }
    }
  }
}
