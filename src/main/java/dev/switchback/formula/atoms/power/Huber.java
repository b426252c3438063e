package dev.switchback.formula.atoms.power;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.HuberLoss;

/** r²/2 up to the threshold t, then t·(|r| − t/2). */
public final class Huber extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "huber(r, t=1)",
          Convexity.CONVEX,
          "r²/2 where abs(r) ≤ t, and t·(abs(r) − t/2) beyond: half of CVXPY's",
          Huber::new);

  private final HuberLoss loss;

  private Huber(Call call) {
    super(call, call.operand("r"));
    loss =
        new HuberLoss(
            call.find("t")
                .map(t -> t.scalar(n -> n > 0 && Double.isFinite(n), "above 0"))
                .orElse(1.0));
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
  protected double at(double[] entries) {
    return loss.value(entries[0]);
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return model.loss(loss, form(model, 0));
  }
}
