package dev.switchback.formula.atoms.exponential;

import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.function.structure.Cone;
import java.util.Arrays;

/** The entropic value at risk: the least over z &gt; 0 of z·log(mean(exp(x/z))/(1 − α)). */
public final class Evar extends Reducing {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "evar(losses, alpha, axis=None)",
          Convexity.CONVEX,
          "The least over z > 0 of z·log(mean(exp(losses/z))/(1 − α))",
          Evar::new);

  /** The search covers z from e⁻⁴⁰ to e⁴⁰ times the range of the losses. */
  private static final double LOG_RANGE = 40;

  private static final int BISECTIONS = 60;

  /** In multiplications. */
  private static final double EXPONENTIAL_COST = 400;

  private final double alpha;

  private Evar(Call call) {
    super(call, call.operand("losses"));
    call.workspace().planProduct(EXPONENTIAL_COST * BISECTIONS * argument(0).axes().size());
    alpha = call.get("alpha").scalar(a -> a >= 0 && a < 1, "at least 0 and below 1, such as 0.95");
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  /** The function is convex in z, so bisection on the sign of its derivative finds the least. */
  @Override
  protected double of(double[] entries) {
    double largest = Arrays.stream(entries).max().orElseThrow();
    double range = largest - Arrays.stream(entries).min().orElseThrow();
    if (alpha == 0 || !(range > 0)) {
      return Arrays.stream(entries).average().orElseThrow();
    }
    double low = -LOG_RANGE;
    double high = LOG_RANGE;
    double value = largest;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      double z = range * Math.exp(middle);
      double sum = 0;
      double moment = 0;
      for (double entry : entries) {
        double scaled = (entry - largest) / z;
        double weight = Math.exp(scaled);
        sum += weight;
        moment += weight * scaled;
      }
      double log = Math.log(sum / entries.length) - Math.log1p(-alpha);
      value = largest + z * log;
      low = log < moment / sum ? middle : low;
      high = log < moment / sum ? high : middle;
    }
    return value;
  }

  /** t with u_i ≥ z·exp((x_i − t)/z) and mean(u) ≤ (1 − α)·z. */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.form(argument(0));
    if (alpha == 0) {
      return groups.mean(x);
    }
    LinearForm bound = model.variables(groups.count());
    LinearForm scale = model.nonNegativeVariables(groups.count());
    LinearForm shares = model.nonNegativeVariables(x.size());
    model.requireIn(
        Cone.EXPONENTIAL,
        shares,
        groups.spread(scale, model),
        x.minus(groups.spread(bound, model)));
    model.requireNonNegative(scale.times((1 - alpha) * groups.length()).minus(groups.sum(shares)));
    return bound;
  }
}
