package dev.switchback.function;

import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;

/** ℓ(r) = r²/2 up to the threshold t, then t·(|r| − t/2). */
public record HuberLoss(double threshold) implements ConicLoss {

  @Override
  public double value(double residual) {
    double slope = derivative(residual);
    return slope * (residual - slope / 2);
  }

  @Override
  public double derivative(double residual) {
    return Math.max(-threshold, Math.min(threshold, residual));
  }

  @Override
  public void apply(int from, int to, double[] residuals, double[] derivatives) {
    for (int i = from; i < to; i++) {
      double derivative = Math.max(-threshold, Math.min(threshold, residuals[i]));
      derivatives[i] = derivative;
      residuals[i] = derivative * (residuals[i] - 0.5 * derivative);
    }
  }

  @Override
  public Growth growth(double least) {
    return new Growth(threshold, 0);
  }

  @Override
  public double leastSubgradient() {
    return -threshold;
  }

  @Override
  public double greatestSubgradient() {
    return threshold;
  }

  @Override
  public double conjugate(double subgradient) {
    return subgradient * subgradient / 2;
  }

  @Override
  public double curvature(double residual) {
    return Math.abs(residual) <= threshold ? 1 : 0;
  }

  @Override
  public void describe(ConicForm form) {
    ConicForm.Affine inner = form.free();
    ConicForm.Affine above = form.nonNegative();
    ConicForm.Affine below = form.nonNegative();
    form.requireEqual(form.residual(), inner.plus(above).minus(below));
    form.addSquare(inner, 0.5);
    form.addCost(above.plus(below).times(threshold));
  }
}
