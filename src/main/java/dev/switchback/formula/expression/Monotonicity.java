package dev.switchback.formula.expression;

import dev.switchback.formula.array.Sign;

/** How a function moves as one of its arguments rises. */
public enum Monotonicity {
  INCREASING,
  DECREASING,
  /** The argument has no effect, as under a factor of 0. */
  FLAT,
  NEITHER;

  /** Of a product, in one factor, given the sign of the other. */
  public static Monotonicity ofFactor(Sign other) {
    return other == Sign.ZERO ? FLAT : bySign(other);
  }

  /** Increasing for a sign of at least 0, and decreasing for one of at most 0. */
  public static Monotonicity bySign(Sign sign) {
    if (sign.nonNegative()) {
      return INCREASING;
    }
    return sign.nonPositive() ? DECREASING : NEITHER;
  }
}
