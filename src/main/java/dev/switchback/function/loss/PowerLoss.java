package dev.switchback.function.loss;

import dev.switchback.function.Growth;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.Powers;

/** ℓ(r) = |r|^p for p &gt; 1; −r^p on r ≥ 0 for 0 &lt; p &lt; 1; r^p on r &gt; 0 for p &lt; 0. */
public record PowerLoss(double exponent) implements ConicLoss {
  private double sign() {
    return exponent > 0 && exponent < 1 ? -1 : 1;
  }

  @Override
  public double value(double residual) {
    return nonNegativeDomain() && residual < 0
        ? Double.POSITIVE_INFINITY
        : sign() * Powers.of(Math.abs(residual), exponent);
  }

  @Override
  public double derivative(double residual) {
    double size = sign() * exponent * Powers.of(Math.abs(residual), exponent - 1);
    return nonNegativeDomain() ? size : Math.copySign(size, residual);
  }

  @Override
  public Growth growth(double least) {
    if (nonNegativeDomain()) {
      return least > 0 ? new Growth(-derivative(least), 0) : Growth.UNKNOWN;
    }
    // For p ≤ 2, |r|^(p − 1) ≤ 1 + |r|.
    return exponent <= 2 ? new Growth(exponent, exponent) : Growth.UNKNOWN;
  }

  @Override
  public double floor() {
    return sign() > 0 ? 0 : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double leastSubgradient() {
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  public double greatestSubgradient() {
    return nonNegativeDomain() ? 0 : Double.POSITIVE_INFINITY;
  }

  /** σ·r − ℓ(r) at the r where ℓ′(r) = σ, which is (p − 1)·ℓ(r). */
  @Override
  public double conjugate(double subgradient) {
    double size = Powers.of(Math.abs(subgradient / exponent), exponent / (exponent - 1));
    return (exponent - 1) * sign() * size;
  }

  @Override
  public double inverseDerivative(double subgradient) {
    double size = Powers.of(Math.abs(subgradient / exponent), 1 / (exponent - 1));
    if (nonNegativeDomain()) {
      return subgradient < 0 ? size : Double.POSITIVE_INFINITY;
    }
    return Math.copySign(size, subgradient);
  }

  @Override
  public double curvature(double residual) {
    return Math.abs(exponent * (exponent - 1)) * Powers.of(Math.abs(residual), exponent - 2);
  }

  @Override
  public boolean nonNegativeDomain() {
    return exponent < 1;
  }

  @Override
  public void describe(ConicForm form) {
    ConicForm.Affine t = form.free();
    if (exponent > 1) {
      form.requireIn(Cone.power(1 / exponent), t, form.one(), form.residual());
    } else if (exponent > 0) {
      form.requireIn(Cone.power(exponent), form.residual(), form.one(), t);
    } else {
      form.requireIn(Cone.power(1 / (1 - exponent)), t, form.residual(), form.one());
    }
    form.addCost(t.times(sign()));
  }
}
