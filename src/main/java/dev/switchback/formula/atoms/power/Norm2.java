package dev.switchback.formula.atoms.power;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.linalg.Vectors;

/** √(Σ x²). */
public final class Norm2 extends Reducing {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "norm2(x, axis=None, by=None, sort=None)",
          Convexity.CONVEX,
          "The root of the sum of the squares; for a matrix, the Frobenius norm",
          call -> new Norm2(call, call.operand("x")));

  Norm2(Call call, Operand x) {
    super(call, x);
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.bySign(argument(0).sign());
  }

  @Override
  protected double of(double[] entries) {
    return Vectors.norm(entries);
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.affine(model.form(argument(0)));
    return groups.byLength(x, model::norms);
  }
}
