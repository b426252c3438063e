package dev.switchback.formula.expression;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Operand;
import dev.switchback.function.KinkedLoss;

/** max(left·r, right·r) of each entry, for left ≤ 0 ≤ right. */
public abstract class Piecewise extends ElementwiseAtom {
  private final KinkedLoss loss;

  protected Piecewise(Call call, Operand argument, double left, double right) {
    super(call, argument);
    loss = new KinkedLoss(left, right);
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
    if (loss.left() == 0 || loss.right() == 0) {
      return loss.left() == 0 ? Monotonicity.INCREASING : Monotonicity.DECREASING;
    }
    return Monotonicity.bySign(argument(0).sign());
  }

  @Override
  protected double at(double[] entries) {
    double r = entries[0];
    double factor = r < 0 ? loss.left() : loss.right();
    return factor == 0 && !Double.isNaN(r) ? 0 : factor * r;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return model.loss(loss, form(model, 0));
  }
}
