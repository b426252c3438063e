package dev.switchback.formula.atoms.power;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.function.SquaredLoss;
import java.util.Arrays;

/** The variance Σ (x − mean)²/(n − ddof), or its root. */
public final class Dispersion extends Reducing {
  public static final Builtin VAR =
      Builtin.atom(
          "var(x, axis=None, ddof=0)",
          Convexity.CONVEX,
          "The variance, over n − ddof",
          call -> new Dispersion(call, false));

  public static final Builtin STD =
      Builtin.atom(
          "std(x, axis=None, ddof=0)",
          Convexity.CONVEX,
          "The standard deviation: the root of `var`",
          call -> new Dispersion(call, true));

  private final boolean root;
  private final double divisor;

  private Dispersion(Call call, boolean root) {
    super(call, call.operand("x"));
    this.root = root;
    int count = groups.length();
    divisor =
        count
            - call.find("ddof")
                .map(ddof -> ddof.scalar(d -> d >= 0 && d < count, "at least 0 and below " + count))
                .orElse(0.0);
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
    return Monotonicity.NEITHER;
  }

  @Override
  protected double of(double[] entries) {
    double mean = Arrays.stream(entries).sum() / entries.length;
    double variance = Arrays.stream(entries).map(x -> (x - mean) * (x - mean)).sum() / divisor;
    return root ? Math.sqrt(variance) : variance;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.form(argument(0));
    LinearForm centred = x.minus(groups.spread(groups.mean(x), model));
    return root
        ? groups.byLength(centred, model::norms).times(1 / Math.sqrt(divisor))
        : groups.sum(model.loss(new SquaredLoss(), centred)).times(1 / divisor);
  }
}
