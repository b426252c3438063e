package dev.switchback.formula.atoms.exponential;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;

/** x·log(x/y) − x + y, for x ≥ 0 and y ≥ 0. */
public final class KlDiv extends RelEntr {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "kl_div(x, y)", Convexity.CONVEX, "x·log(x/y) − x + y, for x, y ≥ 0", KlDiv::new);

  private KlDiv(Call call) {
    super(call);
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.NEITHER;
  }

  @Override
  protected double at(double[] entries) {
    return super.at(entries) - entries[0] + entries[1];
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return super.canonical(model).minus(form(model, 0)).plus(form(model, 1));
  }
}
