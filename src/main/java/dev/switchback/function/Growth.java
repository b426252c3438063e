package dev.switchback.function;

/** The bound ‖∇f(x)‖ ≤ constant + linear·‖x‖, the paper's α and β. Either may be infinite. */
public record Growth(double constant, double linear) {

  public static final Growth ZERO = new Growth(0, 0);

  /** For a function of which nothing is known. */
  public static final Growth UNKNOWN = new Growth(Double.POSITIVE_INFINITY, 0);

  public Growth plus(Growth other) {
    return new Growth(constant + other.constant, linear + other.linear);
  }

  public Growth max(Growth other) {
    return new Growth(Math.max(constant, other.constant), Math.max(linear, other.linear));
  }

  public Growth times(double factor) {
    return factor == 0 ? ZERO : new Growth(factor * constant, factor * linear);
  }

  /** The Lipschitz constant on the points with ‖x‖ ≤ reach. */
  public double within(double reach) {
    return linear == 0 ? constant : constant + linear * reach;
  }
}
