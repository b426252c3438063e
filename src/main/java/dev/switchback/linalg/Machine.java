package dev.switchback.linalg;

import dev.switchback.Internal;

/**
 * The one model of the machine, in seconds on one core. Every estimate of a cost is made of these
 * figures, so only their ratios matter. They are never measured at run time, so that runs repeat.
 */
@Internal
public final class Machine {
  /** One operation of a factorisation or a matrix product on BLAS. */
  public static final double FLOP = 1 / 25e9;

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

  /** Setting up one small run. */
  public static final double SET_UP = 3e-4;

  private Machine() {}
}
