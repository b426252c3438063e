package dev.switchback.method.switching;

import java.util.List;

/** How steps are sized. Each step earns credit, and the theorem's rule is met at a credit of Θ². */
public sealed interface StepSizes {

  /**
   * A step of a fixed size h.
   *
   * @param costAllowed φ*(h) + hδ, which the step's cost cannot pass if M is right
   */
  record Step(double size, double costAllowed, double credit) {

    /** Algorithms 1, 3, 4, 5 and 7: φ*(h) = (hM)^q/q with 1/p + 1/q = 1, and credit εh − φ*(h). */
    public static Step of(
        double size, double lipschitz, double exponent, double epsilon, double delta) {
      double q = exponent / (exponent - 1);
      double conjugate = Math.pow(size * lipschitz, q) / q;
      return new Step(size, conjugate + size * delta, epsilon * size - conjugate);
    }

    /** The size with the most credit, (ε/M^q)^(p−1). */
    public static double bestSize(double lipschitz, double exponent, double epsilon) {
      return Math.pow(epsilon / lipschitz, exponent - 1) / lipschitz;
    }

    /** Algorithms 2 and 6: h = ε/M, and every step earns ε²/2. */
    public static Step normalized(double lipschitz, double epsilon, double delta) {
      double size = epsilon / lipschitz;
      return new Step(size, epsilon * epsilon / 2 + size * delta, epsilon * epsilon / 2);
    }
  }

  /** One step for the objective, and one for each row of the constraints in order. */
  record Fixed(Step objective, List<Step> rows) implements StepSizes {}

  /** Double h, then halve it until the cost is at most h·(ε/2 + δ). The credit is hε/2. */
  record Adaptive(double epsilon, double delta) implements StepSizes {}
}
