package dev.switchback.geometry;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How large a domain is, and what follows from that. */
final class Extent {
  private Extent() {}

  /** An upper bound on √(Σ s_j·(y_j − from_j)²) over the domain, where s is 1 if absent. */
  static double farthest(Domain domain, double[] from, double @Nullable [] scales) {
    double[] roots = Vectors.filled(from.length, 1);
    if (scales != null) {
      Arrays.setAll(roots, j -> Math.sqrt(scales[j]));
    }
    double[] offset = new double[from.length];
    if (domain instanceof Box box) {
      Arrays.setAll(
          offset, j -> roots[j] * Math.max(box.upper()[j] - from[j], from[j] - box.lower()[j]));
      return Vectors.norm(offset);
    }
    if (domain instanceof Ball ball) {
      Arrays.setAll(offset, j -> roots[j] * (from[j] - ball.center()[j]));
      return Vectors.norm(offset) + ball.radius() * Vectors.maxAbs(roots);
    }
    // The farthest point of a polytope is a vertex.
    int best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < from.length; j++) {
      double vertex = vertex(domain, from[j]);
      double gain = roots[j] * roots[j] * vertex * (vertex - 2 * from[j]);
      best = gain > most ? j : best;
      most = Math.max(most, gain);
      offset[j] = roots[j] * from[j];
    }
    offset[best] = roots[best] * (from[best] - vertex(domain, from[best]));
    return Vectors.norm(offset);
  }

  private static double vertex(Domain polytope, double awayFrom) {
    return polytope instanceof L1Ball ball
        ? -Math.copySign(ball.radius(), awayFrom)
        : ((Simplex) polytope).total();
  }

  /**
   * The M for exponent p of a function with −ψ ≤ L·‖y − x‖, where V ≥ ½·σ·‖y − x‖². Above p = 2 it
   * uses ‖y − x‖^p ≤ diameter^(p−2)·2V/σ. Below p = 2 there is none.
   */
  static double modulus(double lipschitz, double convexity, double diameter, double exponent) {
    if (lipschitz == 0) {
      return 0;
    }
    if (exponent < 2 || convexity == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double perDivergence = Math.pow(2 / (exponent * convexity), 1 / exponent);
    return lipschitz * perDivergence * Math.pow(diameter, 1 - 2 / exponent);
  }
}
