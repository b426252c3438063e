package dev.switchback.verify;

import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Vectors;
import dev.switchback.verify.data.Rounding;

/**
 * value + ⟨r, x − anchor⟩: what remains of a minorant once it is minimised along every variable
 * that a bound or a penalty confines. The gradient r is the dual residual.
 *
 * @param signed false if rounding leaves only a bound on each |r_j|, which the gradient then holds
 */
record DualResidual(double value, double[] gradient, boolean signed, double[] anchor) {
  boolean isZero() {
    return Vectors.maxAbs(gradient) == 0;
  }

  /** The least value where ‖x‖₂ ≤ radius, by ⟨r, x⟩ ≥ −‖r‖₂·radius. */
  double within(double radius) {
    if (isZero()) {
      return value;
    }
    double shift =
        signed ? Vectors.dot(gradient, anchor) : Vectors.norm(gradient) * Vectors.norm(anchor);
    return value - shift - Vectors.norm(gradient) * radius;
  }

  /** A lower bound over a bounded domain, or −∞. */
  double on(Domain domain) {
    if (!signed || !domain.bounded()) {
      return Double.NEGATIVE_INFINITY;
    }
    double shift = Vectors.dot(gradient, anchor);
    double least = domain.minimum(gradient);
    return value + least - shift - Rounding.EVALUATION * (Math.abs(shift) + Math.abs(least));
  }

  /** Where Σ λ_j·|x_j| ≤ B, Hölder's inequality gives Σ r_j·x_j ≥ −B·max |r_j|/λ_j over λ_j > 0. */
  DualResidual withinL1Ball(double[] lambda, double radius) {
    double[] rest = gradient.clone();
    double lowered = value;
    double steepest = 0;
    for (int j = 0; j < rest.length; j++) {
      if (lambda[j] > 0) {
        steepest = Math.max(steepest, Math.abs(rest[j]) / lambda[j]);
        lowered -= signed ? rest[j] * anchor[j] : Math.abs(rest[j] * anchor[j]);
        rest[j] = 0;
      }
    }
    return new DualResidual(lowered - steepest * Math.max(0, radius), rest, signed, anchor);
  }
}
