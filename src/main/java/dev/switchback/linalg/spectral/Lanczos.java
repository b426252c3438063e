package dev.switchback.linalg.spectral;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dstevr;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import dev.switchback.linalg.blas.NativeBufferPool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The largest eigenvalue θ of a large symmetric matrix A, by Lanczos's method. Its Ritz value is
 * never too high. A Cholesky factor of (θ + δ)·I − A, for a δ of rounding's size, shows that it is
 * not too low either. Without one, the matrix is reduced in full.
 */
public final class Lanczos {
  /** Below this order, the full reduction is as fast. */
  private static final int LEAST_ORDER = 200;

  private static final int STEPS_BETWEEN_CHECKS = 8;

  /** The residual at which to stop, as a share of ‖A‖. θ's error is about its square. */
  private static final double RESIDUAL = 1e-9;

  /** δ, as a share of ‖A‖. */
  private static final double SLACK = 64 * Math.ulp(1.0);

  private final int n;
  private final List<double[]> basis = new ArrayList<>();
  private final double[] diagonal;
  private final double[] beside;
  private double norm;

  private Lanczos(int n) {
    this.n = n;
    diagonal = new double[n / 2];
    beside = new double[n / 2];
  }

  /** About what one call is worth in operations of a matrix product. */
  public static double flops(int n) {
    return n * (double) n * (n < LEAST_ORDER ? 300 + 3 * n : 700 + n / 3.0);
  }

  /** As {@link Eigen#largest}. */
  public static Eigen largest(int n, double[] symmetric) {
    if (n >= LEAST_ORDER && Vectors.isFinite(symmetric)) {
      Lanczos run = new Lanczos(n);
      NativeBuffer buffer = NativeBufferPool.take((long) n * n + 2L * n);
      try {
        buffer.view(0, n * n).put(0, symmetric, 0, n * n);
        Eigen ritz = run.iterate(buffer);
        if (run.isAbove(ritz.values()[0] + SLACK * run.norm, symmetric)) {
          return ritz;
        }
      } finally {
        NativeBufferPool.give(buffer);
      }
    }
    return Eigen.largest(n, symmetric);
  }

  private boolean isAbove(double bound, double[] symmetric) {
    double[] gap = symmetric.clone();
    Vectors.scale(-1, gap);
    for (int i = 0; i < n; i++) {
      gap[i * n + i] += bound;
    }
    return Lapack.cholesky(n, gap);
  }

  /** The start is the same each time, so that a value depends on the matrix alone. */
  private Eigen iterate(NativeBuffer buffer) {
    double[] next = new SplittableRandom(n).doubles(n, -1, 1).toArray();
    double length = Vectors.norm(next);
    for (int k = 0; ; k++) {
      Vectors.scale(1 / length, next);
      basis.add(next);
      next = multiply(buffer, next);
      diagonal[k] = Vectors.dot(next, basis.get(k));
      Vectors.addScaled(-diagonal[k], basis.get(k), next);
      for (int i = k; i >= 0; i--) {
        Vectors.addScaled(-Vectors.dot(next, basis.get(i)), basis.get(i), next);
      }
      length = Vectors.norm(next);
      beside[k] = length;
      norm = Math.max(norm, Math.abs(diagonal[k]) + 2 * length);
      boolean last = k + 1 == diagonal.length || !(length > RESIDUAL * norm);
      if (last || (k + 1) % STEPS_BETWEEN_CHECKS == 0) {
        double[] weights = topOfTridiagonal(k + 1);
        if (last || length * Math.abs(weights[k]) <= RESIDUAL * norm) {
          return rayleigh(buffer, weights);
        }
      }
    }
  }

  private Eigen rayleigh(NativeBuffer buffer, double[] weights) {
    double[] vector = new double[n];
    for (int k = 0; k < basis.size(); k++) {
      Vectors.addScaled(weights[k], basis.get(k), vector);
    }
    Vectors.scale(1 / Vectors.norm(vector), vector);
    return new Eigen(new double[] {Vectors.dot(vector, multiply(buffer, vector))}, vector);
  }

  private double[] multiply(NativeBuffer buffer, double[] vector) {
    long x = (long) n * n;
    buffer.view(x, n).put(0, vector);
    Blas.current().symv(n, buffer.address(0), buffer.address(x), buffer.address(x + n));
    double[] product = new double[n];
    buffer.view(x + n, n).get(0, product);
    return product;
  }

  /** A failure leaves zeros, whose NaN the Cholesky factor refuses. */
  private double[] topOfTridiagonal(int size) {
    double[] vector = new double[size];
    LAPACKE_dstevr(
        LAPACK_COL_MAJOR,
        (byte) 'V',
        (byte) 'I',
        size,
        Arrays.copyOf(diagonal, size),
        Arrays.copyOf(beside, size),
        0,
        0,
        size,
        size,
        0,
        new int[1],
        new double[size],
        vector,
        size,
        new int[2 * size]);
    return vector;
  }
}
