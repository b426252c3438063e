package dev.switchback.linalg.spectral;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesdd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotri;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyr2k;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrmm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;

import dev.switchback.linalg.NativeAlgebra;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * BLAS and LAPACK on arrays that hold matrices by columns. Of a symmetric or triangular matrix,
 * only the lower triangle is read or written. Each call copies its arrays, which is cheap beside
 * its n³ operations.
 */
public final class Lapack {
  static final byte LOWER = 'L';

  static {
    NativeAlgebra.load();
  }

  private Lapack() {}

  /** C = AB, or AᵀB, for C of m × n and B of k × n. */
  public static void multiply(
      boolean transposed, int m, int n, int k, double[] a, double[] b, double[] c) {
    int lda = transposed ? k : m;
    cblas_dgemm(CblasColMajor, op(transposed), CblasNoTrans, m, n, k, 1, a, lda, b, k, 0, c, m);
  }

  /** C = AAᵀ for A of n × k, or AᵀA for A of k × n. */
  public static void gram(boolean transposed, int n, int k, double[] a, double[] c) {
    int lda = transposed ? Math.max(1, k) : n;
    cblas_dsyrk(CblasColMajor, CblasLower, op(transposed), n, k, 1, a, lda, 0, c, n);
  }

  /** C = ABᵀ + BAᵀ, for A and B of n × k. */
  public static void symmetricProduct(int n, int k, double[] a, double[] b, double[] c) {
    cblas_dsyr2k(CblasColMajor, CblasLower, CblasNoTrans, n, k, 1, a, n, b, n, 0, c, n);
  }

  /**
   * V = FVFᵀ, in 3n³ operations: V = T + Tᵀ for a triangular T, so FVFᵀ = (FT)Fᵀ + F(FT)ᵀ.
   *
   * @param work n² entries
   */
  public static void congruence(int n, double[] f, double[] v, double[] work) {
    for (int i = 0; i < n; i++) {
      v[i * n + i] /= 2;
    }
    System.arraycopy(f, 0, work, 0, n * n);
    cblas_dtrmm(
        CblasColMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, n, n, 1, v, n, work, n);
    symmetricProduct(n, n, work, f, v);
  }

  /** B = LB or LᵀB, for square matrices. */
  public static void multiplyTriangular(boolean transposed, int n, double[] l, double[] b) {
    cblas_dtrmm(
        CblasColMajor, CblasLeft, CblasLower, op(transposed), CblasNonUnit, n, n, 1, l, n, b, n);
  }

  /** B = L⁻ᵀB, for square matrices. */
  public static void solveTransposed(int n, double[] l, double[] b) {
    cblas_dtrsm(
        CblasColMajor, CblasLeft, CblasLower, CblasTrans, CblasNonUnit, n, n, 1, l, n, b, n);
  }

  /** Replaces A by the L of A = LLᵀ, with zeros above. False unless A is positive definite. */
  public static boolean cholesky(int n, double[] a) {
    for (int j = 1; j < n; j++) {
      Arrays.fill(a, j * n, j * n + j, 0);
    }
    return Vectors.isFinite(a) && LAPACKE_dpotrf(LAPACK_COL_MAJOR, LOWER, n, a, n) == 0;
  }

  /** log det LLᵀ. */
  public static double logDeterminant(int n, double[] l) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += Math.log(l[i * n + i]);
    }
    return 2 * sum;
  }

  /** Replaces a Cholesky factor L by both triangles of (LLᵀ)⁻¹. */
  public static void invertFactored(int n, double[] l) {
    LAPACKE_dpotri(LAPACK_COL_MAJOR, LOWER, n, l, n);
    Symmetric.mirror(n, l);
  }

  /** The singular values of an m × n matrix, falling. They are NaN unless it is finite. */
  public static double[] singularValues(int m, int n, double[] a) {
    double[] values = new double[Math.min(m, n)];
    double[] none = new double[1];
    if (!Vectors.isFinite(a)
        || LAPACKE_dgesdd(
                LAPACK_COL_MAJOR, (byte) 'N', m, n, a.clone(), m, values, none, 1, none, 1)
            != 0) {
      Arrays.fill(values, Double.NaN);
    }
    return values;
  }

  private static int op(boolean transposed) {
    return transposed ? CblasTrans : CblasNoTrans;
  }
}
