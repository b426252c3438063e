package dev.switchback.function;

import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;

/** ℓ(r) = r². */
public record SquaredLoss() implements ConicLoss {

  @Override
  public double value(double residual) {
    return residual * residual;
  }

  @Override
  public double derivative(double residual) {
    return 2 * residual;
  }

  @Override
  public void apply(int from, int to, double[] residuals, double[] derivatives) {
    for (int i = from; i < to; i++) {
      double derivative = 2 * residuals[i];
      derivatives[i] = derivative;
      residuals[i] = residuals[i] * residuals[i];
    }
  }

  @Override
  public Growth growth(double least) {
    return new Growth(0, 2);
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
    return subgradient * subgradient / 4;
  }

  @Override
  public double inverseDerivative(double subgradient) {
    return subgradient / 2;
  }

  @Override
  public double curvature(double residual) {
    return 2;
  }

  @Override
  public void describe(ConicForm form) {
    form.addSquare(form.residual(), 1);
  }
}
