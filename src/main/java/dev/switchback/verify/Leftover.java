package dev.switchback.verify;

import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Vectors;
import dev.switchback.verify.data.Rounding;

/**
 * value + ⟨gradient, x − anchor⟩: what remains of a minorant once it is minimised along every
 * variable that a bound or a penalty holds back.
 *
 * @param signed false if rounding leaves only a bound on each entry's size, which the gradient
 *     holds
 */
record Leftover(double value, double[] gradient, boolean signed, double[] anchor) {
  boolean flat() {
    return Vectors.maxAbs(gradient) == 0;
  }

  /** The least value on the points with ‖x‖₂ ≤ reach. */
  double within(double reach) {
    if (flat()) {
      return value;
    }
    double shift =
        signed ? Vectors.dot(gradient, anchor) : Vectors.norm(gradient) * Vectors.norm(anchor);
    return value - shift - Vectors.norm(gradient) * reach;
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

  /** The same where Σ l1_j·|x_j| ≤ budget, which takes up the gradient along those variables. */
  Leftover withinBudget(double[] l1, double budget) {
    double[] rest = gradient.clone();
    double lowered = value;
    double steepest = 0;
    for (int j = 0; j < rest.length; j++) {
      if (l1[j] > 0) {
        steepest = Math.max(steepest, Math.abs(rest[j]) / l1[j]);
        lowered -= signed ? rest[j] * anchor[j] : Math.abs(rest[j] * anchor[j]);
        rest[j] = 0;
      }
    }
    return new Leftover(lowered - steepest * Math.max(0, budget), rest, signed, anchor);
  }
}
