package dev.switchback.function.loss;

import dev.switchback.function.Growth;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.dense.Elementwise;

/** ℓ(r) = exp(r). */
public record ExponentialLoss() implements ConicLoss {
  @Override
  public double value(double residual) {
    return Math.exp(residual);
  }

  @Override
  public double derivative(double residual) {
    return Math.exp(residual);
  }

  @Override
  public void apply(int from, int to, double[] residuals, double[] derivatives) {
    Elementwise.exp(residuals, from, to);
    System.arraycopy(residuals, from, derivatives, from, to - from);
  }

  @Override
  public Growth growth(double least) {
    return Growth.UNKNOWN;
  }

  @Override
  public double leastSubgradient() {
    return 0;
  }

  @Override
  public double greatestSubgradient() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double conjugate(double subgradient) {
    return EntropyLoss.of(subgradient) - subgradient;
  }

  @Override
  public double inverseDerivative(double subgradient) {
    return subgradient > 0 ? Math.log(subgradient) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double curvature(double residual) {
    return Math.exp(residual);
  }

  @Override
  public void describe(ConicForm form) {
    ConicForm.Affine t = form.free();
    form.requireIn(Cone.EXPONENTIAL, t, form.one(), form.residual());
    form.addCost(t);
  }
}
