package dev.switchback.formula.atoms.power;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.function.structure.Cone;
import java.util.Arrays;

/** n / Σ (1/x), for x ≥ 0. */
public final class HarmonicMean extends Reducing {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "harmonic_mean(x, axis=None)",
          Convexity.CONCAVE,
          "n / sum(1 / x), for x ≥ 0",
          HarmonicMean::new);

  private final boolean atAnswer;

  private HarmonicMean(Call call) {
    super(call, call.operand("x"));
    atAnswer = call.atAnswer();
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  protected boolean hasDomain() {
    return true;
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONCAVE;
  }

  @Override
  protected double of(double[] entries) {
    return entries.length
        / Arrays.stream(entries)
            .map(x -> ElementwiseAtom.ontoDomain(x, atAnswer))
            .map(x -> x < 0 ? Double.NaN : 1 / Math.abs(x))
            .sum();
  }

  /** t with u_i·x_i ≥ t² and mean(u) ≤ t. */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.whereUsed(this, model.form(argument(0)), groups::groupOf);
    LinearForm mean = model.nonNegativeVariables(groups.count());
    LinearForm shares = model.nonNegativeVariables(x.size());
    model.requireIn(Cone.rotated(3), shares, x.times(0.5), groups.spread(mean, model));
    model.requireNonNegative(mean.minus(groups.mean(shares)));
    return mean;
  }
}
