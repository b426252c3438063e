package dev.switchback.formula.atoms.power;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.function.structure.Cone;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Π x_i^w_i, for x ≥ 0 and weights that sum to 1. */
public final class GeoMean extends Reducing {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "geo_mean(x, axis=None, p=None)",
          Convexity.CONCAVE,
          "The geometric mean, for x ≥ 0. The weights `p` are scaled to sum to 1",
          GeoMean::checked);

  private final boolean atAnswer;

  /** One for each entry, which sum to 1 in each group; null if they are equal. */
  private final double @Nullable [] weights;

  private static GeoMean checked(Call call) {
    if (call.positional().size() == 2
        && call.positional().get(1).value() instanceof Operand second
        && second.axes().rank() > 0) {
      throw fault(
          call.positional().get(1).span(),
          "The second argument of geo_mean is its axis. For weights, write geo_mean(x, p=…).");
    }
    return new GeoMean(call);
  }

  private GeoMean(Call call) {
    super(call, call.operand("x"));
    atAnswer = call.atAnswer();
    weights = call.find("p").map(p -> weights(call, p)).orElse(null);
  }

  /** A vector of weights runs along the axis that is reduced. */
  private double[] weights(Call call, Argument p) {
    Axes axes = argument(0).axes();
    Numbers given = p.numbers();
    Optional<Integer> axis = call.axis(axes.rank()).filter(k -> given.axes().rank() == 1);
    Axes met = axis.map(k -> Axes.of(axes.get(k))).orElse(axes);
    Broadcast broadcast =
        FormulaException.within(p.span(), () -> new Broadcast(List.of(met, given.axes())));
    if (broadcast.axes().size() != met.size()) {
      throw p.expected("a weight for each entry of " + met.description());
    }
    Gather gather = broadcast.gather(1);
    int stride = axis.map(axes::stride).orElse(1);
    double[] each = call.workspace().doubles(axes.size());
    Arrays.setAll(each, k -> given.values()[gather.source(k / stride % met.size())]);
    double[] totals = groups.members().times(each);
    if (!Sign.of(each).nonNegative()
        || !Arrays.stream(totals).allMatch(total -> total > 0 && Double.isFinite(total))) {
      throw fault(
          p.span(), "The weights %s must be finite and at least 0, and not all 0.", p.span());
    }
    Arrays.setAll(each, k -> each[k] / totals[groups.groupOf(k)]);
    return each;
  }

  @Override
  public Numbers value(Workspace workspace) {
    double[] shares = weights;
    return shares == null
        ? super.value(workspace)
        : Numbers.generate(
            workspace,
            axes(),
            g ->
                Math.exp(
                    Arrays.stream(groups.entries(g))
                        .filter(k -> shares[k] > 0)
                        .mapToDouble(k -> shares[k] * log(data(0).values()[k]))
                        .sum()));
  }

  private double log(double x) {
    return Math.log(ElementwiseAtom.ontoDomain(x, atAnswer));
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
    return Math.exp(Arrays.stream(entries).map(this::log).sum() / entries.length);
  }

  /** t with Σ w_i·t·log(x_i/t) ≥ 0; for two entries, 2·x₀·(x₁/2) ≥ t². */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.affine(model.whereUsed(this, model.form(argument(0)), groups::groupOf));
    LinearForm mean = model.nonNegativeVariables(groups.count());
    double[] shares = weights;
    if (shares != null) {
      // An entry of weight 0 keeps its domain, and may be 0 while t is not.
      int[] counted = IntStream.range(0, shares.length).filter(k -> shares[k] > 0).toArray();
      if (counted.length < shares.length) {
        model.restrictToNonNegative(
            x.select(IntStream.range(0, shares.length).filter(k -> shares[k] == 0).toArray()));
      }
      LinearForm logs = model.variables(counted.length);
      model.requireIn(
          Cone.EXPONENTIAL, x.select(counted), groups.spread(mean, model).select(counted), logs);
      model.requireNonNegative(
          groups.sum(
              logs.map(CompressedRows.selection(counted, shares.length).transposed())
                  .times(shares)));
      return mean;
    } else if (groups.length() == 2) {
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
