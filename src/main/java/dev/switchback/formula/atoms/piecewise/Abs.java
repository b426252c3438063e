package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Piecewise;

/** |x|. */
public final class Abs extends Piecewise {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "abs(x)",
          Convexity.CONVEX,
          "The absolute value",
          call -> new Abs(call, call.operand("x")));

  public Abs(Call call, Operand x) {
    super(call, x, -1, 1);
  }
}
