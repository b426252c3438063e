package dev.switchback.function.loss;

import dev.switchback.function.Growth;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;

/** ℓ(r) = left·r² for r &lt; 0 and right·r² otherwise: semivariances and expectiles. */
public record AsymmetricSquaredLoss(double left, double right) implements ConicLoss {
  /** max(0, r)². */
  public static final AsymmetricSquaredLoss POSITIVE_PART = new AsymmetricSquaredLoss(0, 1);

  @Override
  public double value(double residual) {
    return derivative(residual) * residual / 2;
  }

  @Override
  public double derivative(double residual) {
    return 2 * (left * Math.min(residual, 0) + right * Math.max(residual, 0));
  }

  @Override
  public void apply(int from, int to, double[] residuals, double[] derivatives) {
    for (int i = from; i < to; i++) {
      double derivative = derivative(residuals[i]);
      derivatives[i] = derivative;
      residuals[i] = 0.5 * derivative * residuals[i];
    }
  }

  @Override
  public Growth growth(double least) {
    return new Growth(0, 2 * Math.max(left, right));
  }

  @Override
  public double leastSubgradient() {
    return left > 0 ? Double.NEGATIVE_INFINITY : 0;
  }

  @Override
  public double greatestSubgradient() {
    return right > 0 ? Double.POSITIVE_INFINITY : 0;
  }

  @Override
  public double conjugate(double subgradient) {
    return subgradient == 0 ? 0 : subgradient * subgradient / (2 * curvature(subgradient));
  }

  @Override
  public double curvature(double residual) {
    return 2 * (residual < 0 ? left : right);
  }

  @Override
  public void describe(ConicForm form) {
    // The smaller factor on r², and the difference on the square of one part of r.
    form.addSquare(form.residual(), Math.min(left, right));
    if (left != right) {
      ConicForm.Affine part = form.free();
      form.requireAtLeast(part, form.residual().times(Math.signum(right - left)));
      form.addSquare(part, Math.abs(right - left));
    }
  }
}
