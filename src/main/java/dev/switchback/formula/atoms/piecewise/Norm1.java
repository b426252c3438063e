package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.atoms.affine.Total;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;

/** Σ |x|, which is sum(abs(x)). */
public final class Norm1 {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "norm1(x, axis=None, by=None, sort=None)",
          Convexity.CONVEX,
          "The sum of the absolute values",
          Norm1::atom);

  private Norm1() {}

  public static Atom atom(Call call) {
    return new Total(call, call.apply(new Abs(call, call.operand("x"))), false);
  }
}
