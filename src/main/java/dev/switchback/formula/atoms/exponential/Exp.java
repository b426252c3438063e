package dev.switchback.formula.atoms.exponential;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.loss.ExponentialLoss;

/** eˣ. */
public final class Exp extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom("exp(x)", Convexity.CONVEX, "eˣ", call -> new Exp(call, call.operand("x")));

  public Exp(Call call, Operand x) {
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
    return Monotonicity.INCREASING;
  }

  @Override
  protected double at(double[] entries) {
    return Math.exp(entries[0]);
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return model.loss(new ExponentialLoss(), form(model, 0));
  }
}
