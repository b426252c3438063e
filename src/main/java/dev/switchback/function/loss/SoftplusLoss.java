package dev.switchback.function.loss;

import dev.switchback.function.Growth;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.dense.Elementwise;

/** ℓ(r) = log(1 + exp(r)), the logistic loss of the margin −r. */
public record SoftplusLoss() implements ConicLoss {

  @Override
  public double value(double residual) {
    return Math.max(residual, 0) + Math.log1p(Math.exp(-Math.abs(residual)));
  }

  @Override
  public double derivative(double residual) {
    return 1 / (1 + Math.exp(-residual));
  }

  @Override
  public void apply(int from, int to, double[] residuals, double[] derivatives) {
    Elementwise.softplus(residuals, derivatives, from, to);
  }

  @Override
  public Growth growth(double least) {
    return new Growth(1, 0);
  }

  @Override
  public double leastSubgradient() {
    return 0;
  }

  @Override
  public double greatestSubgradient() {
    return 1;
  }

  @Override
  public double conjugate(double subgradient) {
    return EntropyLoss.of(subgradient) + EntropyLoss.of(1 - subgradient);
  }

  @Override
  public double inverseDerivative(double subgradient) {
    double inside = Math.max(0, Math.min(1, subgradient));
    return Math.log(inside / (1 - inside));
  }

  @Override
  public double curvature(double residual) {
    double e = Math.exp(-Math.abs(residual));
    return e / ((1 + e) * (1 + e));
  }

  @Override
  public void describe(ConicForm form) {
    // exp(r − t) ≤ share and exp(−t) ≤ 1 − share
    ConicForm.Affine t = form.free();
    ConicForm.Affine share = form.free();
    form.requireIn(Cone.EXPONENTIAL, share, form.one(), form.residual().minus(t));
    form.requireIn(Cone.EXPONENTIAL, form.one().minus(share), form.one(), t.times(-1));
    form.addCost(t);
  }
}
