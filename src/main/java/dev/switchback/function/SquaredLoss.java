package dev.switchback.function;

/** ℓ(r) = r². */
public record SquaredLoss() implements Loss {

  @Override
  public double value(double residual) {
    return residual * residual;
  }

  @Override
  public double derivative(double residual) {
    return 2 * residual;
  }

  @Override
  public Growth growth(double least) {
    return new Growth(0, 2);
  }
}
