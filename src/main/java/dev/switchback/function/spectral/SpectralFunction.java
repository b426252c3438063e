package dev.switchback.function.spectral;

import org.jspecify.annotations.Nullable;

/**
 * A convex function f of a matrix R, whose entries are given row by row. A function of eigenvalues
 * reads (R + Rᵀ)/2.
 */
public sealed interface SpectralFunction
    permits LargestEigenvalue, LargestSingularValue, NegativeLogDeterminant {
  /** The order of the matrix inequality that states it. */
  int coneOrder();

  /** The operations of one evaluation. */
  double flops();

  /** Returns f(R), and writes a subgradient if there is room for one. */
  double evaluate(double[] r, double @Nullable [] subgradient);

  /** A number that f never falls below. */
  default double floor() {
    return Double.NEGATIVE_INFINITY;
  }

  /**
   * Whether f is positively homogeneous. It is then its own rate far along a ray, and its
   * subgradients have a Frobenius norm of at most 1.
   */
  default boolean homogeneous() {
    return true;
  }

  /**
   * Moves U into the dual set of weight·f, and returns the k of Fenchel's inequality: weight·f(R) ≥
   * ⟨U,R⟩ + k wherever f is finite. It may be −∞.
   */
  double minorant(double[] u, double weight);
}
