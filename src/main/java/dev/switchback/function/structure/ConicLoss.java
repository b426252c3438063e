package dev.switchback.function.structure;

import dev.switchback.Internal;
import dev.switchback.function.Loss;
import java.io.Serializable;

/** A loss that says enough of itself for Newton steps, cones and weak duality. */
@Internal
public interface ConicLoss extends Loss, Serializable {
  /** The infimum of ℓ′, which may be −∞. */
  double leastSubgradient();

  /** The supremum of ℓ′, which may be +∞. */
  double greatestSubgradient();

  /** ℓ*(σ) = sup σ·r − ℓ(r), for σ between the least and the greatest subgradient. */
  double conjugate(double subgradient);

  /** ℓ″(r), where it exists. */
  double curvature(double residual);

  /**
   * The r with ℓ′(r) = σ, which is ±∞ for a σ beyond all derivatives. It is NaN unless ℓ is
   * strictly convex and the formula is known.
   */
  default double inverseDerivative(double subgradient) {
    return Double.NaN;
  }

  /** Whether ℓ′ is continuous inside the domain. */
  default boolean smooth() {
    return true;
  }

  /** Whether ℓ is defined only for r ≥ 0. */
  default boolean nonNegativeDomain() {
    return false;
  }

  /** Writes ℓ(r) as the optimum of a small conic program. */
  void describe(ConicForm form);
}
