package dev.switchback.function.loss;

import dev.switchback.function.Growth;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;

/** ℓ(r) = r·log r, for r ≥ 0. */
public record EntropyLoss() implements ConicLoss {
  /** r·log r, which is 0 at 0 and +∞ below. */
  public static double of(double r) {
    return r == 0 ? 0 : r < 0 ? Double.POSITIVE_INFINITY : r * Math.log(r);
  }

  @Override
  public double value(double residual) {
    return of(residual);
  }

  /** At 0 there is no subgradient, and the tangent at the least normal number stands in. */
  @Override
  public double derivative(double residual) {
    return 1 + Math.log(Math.max(residual, Double.MIN_NORMAL));
  }

  @Override
  public Growth growth(double least) {
    return Growth.UNKNOWN;
  }

  @Override
  public double floor() {
    return -Math.exp(-1);
  }

  @Override
  public double leastSubgradient() {
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  public double greatestSubgradient() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double conjugate(double subgradient) {
    return Math.exp(subgradient - 1);
  }

  @Override
  public double inverseDerivative(double subgradient) {
    return Math.exp(subgradient - 1);
  }

  @Override
  public double curvature(double residual) {
    return 1 / residual;
  }

  @Override
  public boolean nonNegativeDomain() {
    return true;
  }

  @Override
  public void describe(ConicForm form) {
    // 1 ≥ r·exp(−t/r)
    ConicForm.Affine t = form.free();
    form.requireIn(Cone.EXPONENTIAL, form.one(), form.residual(), t.times(-1));
    form.addCost(t);
  }
}
