package dev.switchback.linalg;

import dev.switchback.Internal;

/**
 * The one model of the machine, in seconds on one core. Every estimate of a cost is made of these
 * figures, so only their ratios matter. They are never measured at run time, so that runs repeat.
 */
@Internal
public final class Machine {
  /** One operation of a factorisation or a matrix product on BLAS. */
  public static final double FLOP = 1 / 30e9;

  /** One call into BLAS or LAPACK with small arrays of the heap. */
  public static final double BLAS_CALL = 1e-6;

  /** One entry of a dense matrix in a product with a vector. */
  public static final double DENSE_ENTRY = 0.3e-9;

  /** One entry of a sparse matrix or a factor in a product or a solve. */
  public static final double SPARSE_ENTRY = 1.5e-9;

  /** One piecewise linear loss with its subgradient. */
  public static final double KINKED_ROW = 5e-9;

  /** One loss with a logarithm or an exponential, and its derivatives. */
  public static final double CURVED_ROW = 20e-9;

  /** One row or column of a KKT matrix, in all the vector work of one step. */
  public static final double UNKNOWN = 60e-9;

  /** One entry of a vector in a loop of a few operations. */
  public static final double VECTOR_ENTRY = 1e-9;

  /** One variable in all the vector work of a first-order step. */
  public static final double VARIABLE = 30e-9;

  /** One call of a kernel, whatever its size. */
  public static final double CALL = 1e-6;

  /** Setting up one small run. */
  public static final double SET_UP = 3e-4;

  private Machine() {}

  /** Ax and Aᵀu with a loss between them, which read the matrix from memory once. */
  public static double pass(Matrix matrix) {
    double entry = matrix instanceof DenseMatrix ? DENSE_ENTRY : SPARSE_ENTRY;
    return CALL + entry * (double) matrix.entries() + KINKED_ROW * matrix.rows();
  }

  /** AᵀWA for a dense A, with the weighted copy of its rows. */
  public static double gram(double rows, double columns) {
    return rows * (VARIABLE + columns * (2 * DENSE_ENTRY + FLOP * columns));
  }

  /** The factor of a dense symmetric matrix, with its assembly. */
  public static double factor(double size) {
    return size * size * (2 * SPARSE_ENTRY + FLOP * size / 3);
  }
}
