package dev.switchback.function;

/** ℓ(r) = log(1 + exp(r)), the logistic loss of the margin −r. */
record SoftplusLoss() implements Loss {

  @Override
  public double value(double residual) {
    return Math.max(residual, 0) + Math.log1p(Math.exp(-Math.abs(residual)));
  }

  @Override
  public double derivative(double residual) {
    return 1 / (1 + Math.exp(-residual));
  }

  @Override
  public Growth growth(double least) {
    return new Growth(1, 0);
  }
}
