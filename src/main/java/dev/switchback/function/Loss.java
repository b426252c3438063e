package dev.switchback.function;

/** A convex function ℓ of one row's residual r. */
public interface Loss {

  double value(double residual);

  double derivative(double residual);

  /** The bound |ℓ′(r)| ≤ constant + linear·|r|, for all r ≥ least. */
  Growth growth(double least);

  /** A number that ℓ never falls below. */
  default double floor() {
    return 0;
  }

  /** Replaces the residuals of a range of rows by their losses, and writes the derivatives. */
  default void apply(int from, int to, double[] residuals, double[] derivatives) {
    for (int i = from; i < to; i++) {
      derivatives[i] = derivative(residuals[i]);
      residuals[i] = value(residuals[i]);
    }
  }
}
