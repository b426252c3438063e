package dev.switchback.formula.data;

import dev.switchback.formula.array.Sign;

/** A scalar, vector or matrix: data, or an expression in the variables. */
public interface Operand extends Value {

  Axes axes();

  /** May load data, so ask only where the answer is needed. */
  Sign sign();

  @Override
  default String description() {
    return axes().description();
  }
}
