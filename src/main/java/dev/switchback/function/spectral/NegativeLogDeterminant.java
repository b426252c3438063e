package dev.switchback.function.spectral;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Lapack;
import dev.switchback.linalg.spectral.Semidefinite;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** −log det R, which is +∞ unless R is positive definite. */
public record NegativeLogDeterminant(int order) implements SpectralFunction {
  @Override
  public int coneOrder() {
    return 2 * order;
  }

  @Override
  public double flops() {
    return Math.pow(order, 3);
  }

  @Override
  public double evaluate(double[] r, double @Nullable [] subgradient) {
    double[] factor = Symmetric.part(order, r, 0);
    if (!Lapack.cholesky(order, factor)) {
      if (subgradient != null) {
        Arrays.fill(subgradient, 0);
      }
      return Vectors.isFinite(r) ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    double value = 0 - Lapack.logDeterminant(order, factor);
    if (subgradient != null) {
      Lapack.invertFactored(order, factor);
      Arrays.setAll(subgradient, k -> -factor[k]);
    }
    return value;
  }

  @Override
  public boolean homogeneous() {
    return false;
  }

  /**
   * −w·log det R ≥ −⟨Z,R⟩ + w·(n + log det(Z/w)) for Z = −U ≻ 0. The determinant is taken with the
   * diagonal lowered by the factor's rounding. With w = 0 only the domain is left: 0 ≥ −⟨Z,R⟩.
   */
  @Override
  public double minorant(double[] u, double weight) {
    Vectors.scale(-1, u);
    double[] z = Semidefinite.near(order, u, 0);
    Arrays.setAll(u, k -> -z[k]);
    if (weight == 0) {
      return 0;
    }
    for (int k = 0; k < z.length; k += order + 1) {
      z[k] *= 1 - Semidefinite.rounding(order);
    }
    Vectors.scale(1 / weight, z);
    return Lapack.cholesky(order, z)
        ? weight * (order + Lapack.logDeterminant(order, z))
        : Double.NEGATIVE_INFINITY;
  }
}
