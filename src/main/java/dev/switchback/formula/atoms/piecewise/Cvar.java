package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;

/** The mean of the worst 1 − α share of the losses, the boundary one counted in part. */
public final class Cvar extends TailSum {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "cvar(losses, alpha, axis=None)",
          Convexity.CONVEX,
          "The mean of the largest 1 − α share of the losses",
          Cvar::new);

  private final double alpha;

  private Cvar(Call call) {
    super(call, call.operand("losses"));
    alpha = call.get("alpha").scalar(a -> a >= 0 && a < 1, "at least 0 and below 1, such as 0.95");
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  protected double of(double[] entries) {
    double count = (1 - alpha) * entries.length;
    return largest(entries, count) / count;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return tailMean(model.form(argument(0)), alpha, model);
  }
}
