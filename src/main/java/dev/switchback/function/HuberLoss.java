package dev.switchback.function;

/** ℓ(r) = r²/2 up to the threshold t, then t·(|r| − t/2). */
public record HuberLoss(double threshold) implements Loss {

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
  public Growth growth(double least) {
    return new Growth(threshold, 0);
  }
}
