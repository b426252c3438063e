package dev.switchback.formula.atoms.power;

import dev.switchback.cone.Cone;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Reducing;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** (Π x)^(1/n), for x ≥ 0. */
public final class GeoMean extends Reducing {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "geo_mean(x, axis=None)",
          Convexity.CONCAVE,
          "The geometric mean, for x ≥ 0",
          GeoMean::new);

  private final boolean atAnswer;

  private GeoMean(Call call) {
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
    DoubleStream logs =
        Arrays.stream(entries).map(x -> Math.log(ElementwiseAtom.ontoDomain(x, atAnswer)));
    return Math.exp(logs.sum() / entries.length);
  }

  /** t with Σ t·log(x_i/t) ≥ 0; for two entries, 2·x₀·(x₁/2) ≥ t². */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.affine(model.whereUsed(this, model.form(argument(0)), groups::groupOf));
    LinearForm mean = model.nonNegativeVariables(groups.count());
    if (groups.length() == 2) {
      LinearForm pairs = groups.inRuns(x);
      int[] firsts = IntStream.range(0, groups.count()).map(g -> 2 * g).toArray();
      int[] seconds = Arrays.stream(firsts).map(k -> k + 1).toArray();
      model.requireIn(
          Cone.rotated(3), pairs.select(firsts), pairs.select(seconds).times(0.5), mean);
      return mean;
    }
    LinearForm logs = model.variables(x.size());
    model.requireIn(Cone.EXPONENTIAL, x, groups.spread(mean, model), logs);
    model.requireNonNegative(groups.sum(logs));
    return mean;
  }
}
