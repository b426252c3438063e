package dev.switchback.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.util.Arrays;
import java.util.Optional;

/** The factor L of H = LLᵀ. Every operation works in place. */
public final class Cholesky {
  private final double[][] lower;

  private Cholesky(double[][] lower) {
    this.lower = lower;
  }

  /** Factors a symmetric array, which is overwritten. Empty unless it is positive definite. */
  public static Optional<Cholesky> of(double[] symmetric, int n) {
    NativeAlgebra.load();
    // The upper triangle by columns is the lower one by rows.
    if (!Vectors.isFinite(symmetric)
        || LAPACKE_dpotrf(LAPACK_COL_MAJOR, (byte) 'U', n, symmetric, n) != 0) {
      return Optional.empty();
    }
    double[][] lower = new double[n][];
    Arrays.setAll(lower, i -> Arrays.copyOfRange(symmetric, i * n, i * n + i + 1));
    return Optional.of(new Cholesky(lower));
  }

  /** The least L_ii². */
  public double leastPivot() {
    return Arrays.stream(lower)
        .mapToDouble(row -> Math.pow(row[row.length - 1], 2))
        .min()
        .orElse(1);
  }

  /** A copy of a row of L, with its zeros. */
  public double[] row(int index) {
    return Arrays.copyOf(lower[index], lower.length);
  }

  /** v = L⁻¹v. */
  public void solve(double[] v) {
    for (int i = 0; i < lower.length; i++) {
      v[i] = (v[i] - Vectors.dot(lower[i], v, i)) / lower[i][i];
    }
  }

  /** v = L⁻ᵀv. */
  public void solveTransposed(double[] v) {
    for (int i = lower.length - 1; i >= 0; i--) {
      v[i] /= lower[i][i];
      Vectors.addScaled(-v[i], lower[i], v, i);
    }
  }

  /** v = Lᵀv. */
  public void multiplyTransposed(double[] v) {
    for (int i = 0; i < lower.length; i++) {
      Vectors.addScaled(v[i], lower[i], v, i);
      v[i] *= lower[i][i];
    }
  }
}
