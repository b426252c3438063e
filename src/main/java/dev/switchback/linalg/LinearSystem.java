package dev.switchback.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesvx;
import static org.bytedeco.openblas.global.openblas.LAPACK_ROW_MAJOR;

import dev.switchback.Internal;
import java.util.Optional;

/** Square dense systems, by LU with equilibration and iterative refinement. */
@Internal
public final class LinearSystem {
  /** Below this reciprocal condition number, hardly two digits of a solution are right. */
  private static final double SINGULAR = 1e-14;

  private LinearSystem() {}

  /** X with A·X = B, all row by row. Empty if A is singular to working precision. */
  public static Optional<double[]> solve(double[] a, double[] b, int n) {
    NativeAlgebra.load();
    int width = b.length / n;
    double[] x = new double[b.length];
    double[] reciprocal = new double[1];
    int info =
        LAPACKE_dgesvx(
            LAPACK_ROW_MAJOR,
            (byte) 'E',
            (byte) 'N',
            n,
            width,
            a.clone(),
            n,
            new double[a.length],
            n,
            new int[n],
            new byte[] {'N'},
            new double[n],
            new double[n],
            b.clone(),
            width,
            x,
            width,
            reciprocal,
            new double[width],
            new double[width],
            new double[1]);
    return info == 0 && reciprocal[0] >= SINGULAR ? Optional.of(x) : Optional.empty();
  }
}
