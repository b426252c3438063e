package dev.switchback.function;

import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;

/** ℓ(r) = max(left·r, right·r), for left ≤ right. */
public record KinkedLoss(double left, double right) implements ConicLoss {

  /** r. */
  public static final KinkedLoss AFFINE = new KinkedLoss(1, 1);

  /** |r|. */
  public static final KinkedLoss ABSOLUTE = new KinkedLoss(-1, 1);

  /** max(0, r). */
  static final KinkedLoss POSITIVE_PART = new KinkedLoss(0, 1);

  /** max(−τ·r, (1 − τ)·r). */
  public static KinkedLoss quantile(double tau) {
    return new KinkedLoss(-tau, 1 - tau);
  }

  @Override
  public double value(double residual) {
    return derivative(residual) * residual;
  }

  /** At the kink, the slope nearest to zero. */
  @Override
  public double derivative(double residual) {
    if (residual == 0) {
      return Math.max(left, Math.min(right, 0));
    }
    // A residual's sign is as good as random, so this must not branch on it.
    double negative = (double) (Double.doubleToRawLongBits(residual) >>> 63);
    return negative * left + (1 - negative) * right;
  }

  @Override
  public Growth growth(double least) {
    return new Growth(Math.max(Math.abs(left), Math.abs(right)), 0);
  }

  @Override
  public double floor() {
    return left <= 0 && right >= 0 ? 0 : Double.NEGATIVE_INFINITY;
  }

  @Override
  public void apply(int from, int to, double[] residuals, double[] derivatives) {
    for (int i = from; i < to; i++) {
      derivatives[i] = derivative(residuals[i]);
      residuals[i] *= derivatives[i];
    }
  }

  @Override
  public double leastSubgradient() {
    return left;
  }

  @Override
  public double greatestSubgradient() {
    return right;
  }

  @Override
  public double conjugate(double subgradient) {
    return 0;
  }

  @Override
  public double curvature(double residual) {
    return 0;
  }

  @Override
  public boolean smooth() {
    return left == right;
  }

  @Override
  public void describe(ConicForm form) {
    // left·r + (right − left)·max(0, r)
    form.addCost(form.residual().times(left));
    if (left < right) {
      ConicForm.Affine excess = form.nonNegative();
      form.requireAtLeast(excess, form.residual());
      form.addCost(excess.times(right - left));
    }
  }
}
