package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Piecewise;

/** max(−x, 0). */
public final class Neg extends Piecewise {
  public static final Builtin BUILTIN =
      Builtin.atom("neg(x)", Convexity.CONVEX, "max(−x, 0), which is never below 0", Neg::new);

  private Neg(Call call) {
    super(call, call.operand("x"), -1, 0);
  }
}
