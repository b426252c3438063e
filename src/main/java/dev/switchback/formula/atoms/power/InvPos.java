package dev.switchback.formula.atoms.power;

import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;

/** 1/x, for x &gt; 0. */
public final class InvPos extends Power {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "inv_pos(x)",
          Convexity.CONVEX,
          "1/x, for x > 0",
          call -> new InvPos(call, call.operand("x")));

  public InvPos(Call call, Operand x) {
    super(call, x, -1, true);
  }

  @Override
  protected double at(double[] entries) {
    return 1 / Math.max(0, entries[0]);
  }
}
