package dev.switchback.linalg;

import dev.switchback.linalg.sparse.PositiveFactor;
import dev.switchback.linalg.sparse.SparseLdl;
import dev.switchback.linalg.sparse.SymbolicFactor;
import java.util.function.BooleanSupplier;

/** Whether a symmetric matrix is positive semidefinite up to rounding. */
public enum Definiteness {
  SEMIDEFINITE,
  INDEFINITE,
  /** The matrix is sparse, and its factor would not fit in the memory allowed. */
  UNDECIDED;

  /** Each diagonal entry may be short by this share of itself. */
  private static final double SLACK = 1e-9;

  /** The same, with an eighth of the heap's size for the factor, and no interruption. */
  public static Definiteness of(Matrix matrix) {
    return of(matrix, Runtime.getRuntime().maxMemory() / 8, () -> false);
  }

  /**
   * Tests the matrix by factoring it, with its diagonal raised by the rounding allowed.
   *
   * @param maxBytes the most that the factor of a sparse matrix may take
   * @throws java.util.concurrent.CancellationException once interrupted
   */
  public static Definiteness of(Matrix matrix, long maxBytes, BooleanSupplier interrupted) {
    int n = matrix.rows();
    double[] diagonal = new double[n];
    for (int i = 0; i < n; i++) {
      diagonal[i] = matrix.get(i, i);
    }
    double noise = 4 * n * Math.ulp(1.0) * Vectors.maxAbs(diagonal);
    boolean dominant = true;
    for (int i = 0; i < n; i++) {
      diagonal[i] += SLACK * Math.abs(diagonal[i]) + noise;
      dominant = dominant && diagonal[i] >= offDiagonalSum(matrix, i);
    }
    if (dominant) {
      return SEMIDEFINITE;
    }
    PositiveFactor positive = new PositiveFactor(matrix, interrupted);
    SymbolicFactor symbolic = positive.symbolic();
    if (matrix instanceof SparseMatrix
        && symbolic.heapBytes() + symbolic.offHeapBytes() > maxBytes) {
      return UNDECIDED;
    }
    try (SparseLdl ldl = new SparseLdl(symbolic, interrupted)) {
      double[] floors = Vectors.filled(n, Double.MIN_VALUE);
      return positive.factor(ldl, diagonal, floors, interrupted) == 0 ? SEMIDEFINITE : INDEFINITE;
    }
  }

  private static double offDiagonalSum(Matrix matrix, int row) {
    double[] sum = {0};
    matrix.forEachEntry(row, (j, value) -> sum[0] += j == row ? 0 : Math.abs(value));
    return sum[0];
  }
}
