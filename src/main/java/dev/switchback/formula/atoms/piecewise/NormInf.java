package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;

/** max |x|, which is max(abs(x)). */
public final class NormInf {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "norm_inf(x, axis=None, by=None, sort=None)",
          Convexity.CONVEX,
          "The largest absolute value",
          NormInf::atom);

  private NormInf() {}

  public static Atom atom(Call call) {
    return new Max(call, call.apply(new Abs(call, call.operand("x"))), 1);
  }
}
