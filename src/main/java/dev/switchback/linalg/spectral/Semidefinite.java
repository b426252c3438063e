package dev.switchback.linalg.spectral;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * Semidefiniteness as a proof needs it. The work is on C = D⁻¹ZD⁻¹, whose diagonal is 1, so that
 * each entry keeps its own digits.
 */
public final class Semidefinite {
  private Semidefinite() {}

  /** A computed Cholesky factor or set of eigenvalues is taken as exact within this δ of C. */
  public static double rounding(int n) {
    return 2 * n * Math.ulp(1.0);
  }

  /**
   * A symmetric semidefinite square near the one that starts at a position.
   *
   * <p>If C − δI has a factor, Z stays as it is. Otherwise C's negative eigenvalues become 0, and δ
   * is added to its diagonal.
   */
  public static double[] near(int n, double[] entries, int at) {
    double[] z = Symmetric.part(n, entries, at);
    if (!Vectors.isFinite(z)) {
      return Vectors.filled(n * n, Double.NaN);
    }
    double rounding = rounding(n);
    double[] roots = roots(n, z);
    if (isAbove(n, z, roots, rounding)) {
      return z;
    }
    double[] unit = unit(n, z, roots);
    // No entry of a semidefinite C is beyond ±1.
    Arrays.setAll(unit, k -> Math.max(-1, Math.min(1, unit[k])));
    Eigen eigen = Eigen.of(n, unit);
    eigen.compose(eigen.values(), unit);
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        z[j * n + i] = unit[j * n + i] * (i == j ? 1 + rounding : 1) * roots[i] * roots[j];
      }
    }
    Symmetric.mirror(n, z);
    return z;
  }

  /** Whether the symmetric part is semidefinite once its diagonal has grown by this share. */
  public static boolean holds(int n, double[] entries, double tolerance) {
    double[] z = Symmetric.part(n, entries, 0);
    return isAbove(n, z, roots(n, z), -tolerance);
  }

  /** Whether C ≻ least·I, where a row whose diagonal entry is not above 0 must be all 0. */
  private static boolean isAbove(int n, double[] z, double[] roots, double least) {
    double[] unit = unit(n, z, roots);
    for (int j = 0; j < n; j++) {
      unit[j * n + j] -= least;
      for (int i = 0; i < n && !(roots[j] > 0); i++) {
        if (z[j * n + i] != 0) {
          return false;
        }
      }
    }
    return Lapack.cholesky(n, unit);
  }

  private static double[] roots(int n, double[] z) {
    double[] roots = new double[n];
    Arrays.setAll(roots, i -> Math.sqrt(Math.max(0, z[i * n + i])));
    return roots;
  }

  private static double[] unit(int n, double[] z, double[] roots) {
    double[] unit = new double[n * n];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < n; i++) {
        double most = roots[i] * roots[j];
        unit[j * n + i] = i == j ? 1 : most > 0 ? z[j * n + i] / most : 0;
      }
    }
    return unit;
  }
}
