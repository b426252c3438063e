package dev.switchback.geometry;

import dev.switchback.function.Growth;
import dev.switchback.function.Norm;

/**
 * A reference function d on a domain, with its divergence V(y,x) = d(y) − d(x) − ⟨∇d(x), y − x⟩.
 */
public sealed interface Reference permits Euclidean, Entropy, Polynomial {

  Domain domain();

  /** The norm in which {@link #lipschitz} takes its growth bound. */
  Norm norm();

  /** The minimiser of d on the domain. */
  default double[] minimiser() {
    return admit(new double[domain().dimension()]);
  }

  /** A point near x from which steps can start. */
  default double[] admit(double[] x) {
    double[] inside = x.clone();
    domain().project(inside);
    return inside;
  }

  /** A point that moves by this reference's steps, from an admitted start. */
  Mirror mirror(double[] start);

  /**
   * An M with −ψ(y,x) ≤ M·(p·V(y,x))^(1/p) on the domain for a function of this growth, or +∞ if
   * none is known. The exponent p = 2 is relative Lipschitz continuity.
   */
  double lipschitz(Growth growth, double exponent);

  /** An upper bound on V(y, from) for y in both the domain and the set, which may be +∞. */
  double largestDivergence(Domain set, double[] from);

  /** A radius such that V(y, from) ≤ divergence wherever ‖y − from‖₂ ≤ radius in the domain. */
  double radius(double divergence, double[] from);
}
