package dev.switchback.function.loss;

import dev.switchback.function.Growth;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;

/** ℓ(r) = −log r, for r &gt; 0. */
public record NegativeLogLoss() implements ConicLoss {

  @Override
  public double value(double residual) {
    return -Math.log(residual);
  }

  @Override
  public double derivative(double residual) {
    return -1 / residual;
  }

  @Override
  public Growth growth(double least) {
    return new Growth(least > 0 ? 1 / least : Double.POSITIVE_INFINITY, 0);
  }

  @Override
  public double floor() {
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  public double leastSubgradient() {
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  public double greatestSubgradient() {
    return 0;
  }

  @Override
  public double conjugate(double subgradient) {
    return -1 - Math.log(-subgradient);
  }

  @Override
  public double inverseDerivative(double subgradient) {
    return subgradient < 0 ? -1 / subgradient : Double.POSITIVE_INFINITY;
  }

  @Override
  public double curvature(double residual) {
    return 1 / (residual * residual);
  }

  @Override
  public boolean nonNegativeDomain() {
    return true;
  }

  @Override
  public void describe(ConicForm form) {
    ConicForm.Affine log = form.free();
    form.requireIn(Cone.EXPONENTIAL, form.residual(), form.one(), log);
    form.addCost(log.times(-1));
  }
}
