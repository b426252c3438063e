package dev.switchback.formula.atoms.power;

import dev.switchback.formula.atoms.affine.Total;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;

/** Σ x², which is sum(square(x)). */
public final class SumSquares {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "sum_squares(x, axis=None, by=None, sort=None)",
          Convexity.CONVEX,
          "The sum of the squares; also written `r @ r`",
          call -> of(call, call.operand("x")));

  private SumSquares() {}

  public static Atom of(Call call, Operand x) {
    return new Total(call, call.apply(new Square(call, x)), false);
  }
}
