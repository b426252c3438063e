package dev.switchback.linalg.spectral;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevr;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import dev.switchback.linalg.NativeAlgebra;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * Eigenvalues of a symmetric matrix, rising, with a unit eigenvector in a column for each. They are
 * NaN unless the matrix is finite. Only its lower triangle is read, and it is never changed.
 */
public record Eigen(double[] values, double[] vectors) {
  static {
    NativeAlgebra.load();
  }

  public static Eigen of(int n, double[] symmetric) {
    return decompose('V', n, symmetric);
  }

  /** The eigenvalues alone. */
  public static double[] values(int n, double[] symmetric) {
    return decompose('N', n, symmetric).values;
  }

  private static Eigen decompose(char job, int n, double[] symmetric) {
    double[] vectors = Arrays.copyOf(symmetric, n * n);
    double[] values = new double[n];
    if (!Vectors.isFinite(vectors)
        || LAPACKE_dsyevd(LAPACK_COL_MAJOR, (byte) job, Lapack.LOWER, n, vectors, n, values) != 0) {
      Arrays.fill(values, Double.NaN);
    }
    return new Eigen(values, vectors);
  }

  /** The largest eigenvalue alone, with its vector. */
  public static Eigen largest(int n, double[] symmetric) {
    double[] values = new double[n];
    double[] vector = new double[n];
    int[] found = new int[1];
    if (Vectors.isFinite(symmetric)
        && LAPACKE_dsyevr(
                LAPACK_COL_MAJOR,
                (byte) 'V',
                (byte) 'I',
                Lapack.LOWER,
                n,
                symmetric.clone(),
                n,
                0,
                0,
                n,
                n,
                0,
                found,
                values,
                vector,
                n,
                new int[2 * n])
            == 0
        && found[0] == 1) {
      return new Eigen(new double[] {values[0]}, vector);
    }
    // Bisection can miss an eigenvalue that is repeated.
    Eigen all = of(n, symmetric);
    return new Eigen(
        new double[] {all.values[n - 1]}, Arrays.copyOfRange(all.vectors, n * n - n, n * n));
  }

  /** Writes the lower triangle of Σ w_k·v_k·v_kᵀ over the weights above 0. */
  public void compose(double[] weights, double[] out) {
    int n = vectors.length / values.length;
    int count = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    double[] factor = new double[Math.max(1, count) * n];
    for (int k = 0, at = 0; k < weights.length; k++) {
      if (weights[k] > 0) {
        double root = Math.sqrt(weights[k]);
        for (int i = 0; i < n; i++) {
          factor[at++] = root * vectors[k * n + i];
        }
      }
    }
    Lapack.gram(false, n, Math.max(1, count), factor, out);
  }
}
