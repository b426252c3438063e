package dev.switchback.formula.atoms.exponential;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.loss.SoftplusLoss;

/** log(1 + eˣ). */
public final class Logistic extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "logistic(x)",
          Convexity.CONVEX,
          "log(1 + eˣ); the logistic loss of a margin m is `logistic(-m)`",
          Logistic::new);

  private static final SoftplusLoss LOSS = new SoftplusLoss();

  private Logistic(Call call) {
    super(call, call.operand("x"));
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
    return LOSS.value(entries[0]);
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return model.loss(LOSS, form(model, 0));
  }
}
