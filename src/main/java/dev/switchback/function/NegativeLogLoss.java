package dev.switchback.function;

/** ℓ(r) = −log r, for r &gt; 0. */
record NegativeLogLoss() implements Loss {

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
}
