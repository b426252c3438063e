package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Piecewise;

/** max(x, 0). */
public final class Pos extends Piecewise {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "pos(x)", Convexity.CONVEX, "max(x, 0)", call -> new Pos(call, call.operand("x")));

  Pos(Call call, Operand x) {
    super(call, x, 0, 1);
  }
}
