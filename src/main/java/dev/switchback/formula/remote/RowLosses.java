package dev.switchback.formula.remote;

import dev.switchback.formula.expression.Call;
import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.function.loss.ExponentialLoss;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.function.loss.PowerLoss;
import dev.switchback.function.loss.SoftplusLoss;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The functions of each entry of a vector over a registered table's rows. */
final class RowLosses {
  private static final ConicLoss POSITIVE_PART = new KinkedLoss(0, 1);

  private RowLosses() {}

  /** The function of this name, with its other arguments from the call; null if there is none. */
  static @Nullable UnaryOperator<RowVector> of(Call call, String name) {
    return switch (name) {
      case "abs" -> x -> x.apply(call, KinkedLoss.ABSOLUTE);
      case "pos" -> x -> x.apply(call, POSITIVE_PART);
      case "neg" -> x -> x.apply(call, new KinkedLoss(-1, 0));
      case "hinge" -> x -> plusOne(x.negated()).apply(call, POSITIVE_PART);
      case "quantile_loss" ->
          x -> {
            double tau = call.get("tau").scalar(t -> t >= 0 && t <= 1, "from 0 to 1");
            return x.apply(call, new KinkedLoss(tau - 1, tau));
          };
      case "huber" ->
          x ->
              x.apply(
                  call,
                  new HuberLoss(
                      call.find("t")
                          .map(t -> t.scalar(n -> n > 0 && Double.isFinite(n), "above 0"))
                          .orElse(1.0)));
      case "square" -> x -> x.apply(call, new SquaredLoss());
      case "sqrt" -> x -> power(call, x, 0.5, true);
      case "inv_pos" -> x -> power(call, x, -1, true);
      case "power" -> x -> power(call, x, call.get("p").scalar(), true);
      case "exp" -> x -> x.apply(call, new ExponentialLoss());
      case "log" -> x -> x.apply(call, new NegativeLogLoss()).negated();
      case "log1p" -> x -> plusOne(x).apply(call, new NegativeLogLoss()).negated();
      case "logistic" -> x -> x.apply(call, new SoftplusLoss());
      case "entr" -> x -> x.apply(call, new EntropyLoss()).negated();
      case "sign" ->
          x ->
              RowVector.of(
                  x.scope(),
                  Constant.ZERO
                      .combine(RowValue.Operator.LESS, x.data(call))
                      .plus(x.data(call).combine(RowValue.Operator.LESS, Constant.ZERO).times(-1)));
      default -> null;
    };
  }

  private static RowVector plusOne(RowVector x) {
    return x.plus(RowVector.of(x.scope(), Constant.ONE));
  }

  /**
   * x^p, where that is a loss of an affine x or of its absolute value.
   *
   * @param restricts whether x is kept at least 0 even where x^p exists for a negative x
   */
  static RowVector power(Call call, RowVector x, double p, boolean restricts) {
    RowVector.Multiple inner = x.onlyLoss();
    if (p == 1 || p == 2) {
      return p == 1 ? x : x.apply(call, new SquaredLoss());
    } else if (p > 1
        && inner != null
        && inner.factor().equals(Constant.ONE)
        && KinkedLoss.ABSOLUTE.equals(inner.loss())) {
      return RowVector.of(x.scope(), inner.argument()).apply(call, new PowerLoss(p));
    }
    boolean loss = p > 1 ? p % 2 == 0 : p != 0 && (restricts || p != Math.rint(p));
    if (loss && !x.isData() && x.losses().isEmpty()) {
      return x.apply(call, new PowerLoss(p)).times(RowValue.of(p > 0 && p < 1 ? -1 : 1));
    }
    return RowVector.of(x.scope(), x.data(call).combine(RowValue.Operator.POWER, RowValue.of(p)));
  }

  /**
   * The larger in each row. With variables it is b + pos(a − b), for the b that has none if there
   * is one.
   */
  static RowVector maximum(Call call, RowVector a, RowVector b) {
    if ((a.isData() && b.isData()) || !a.losses().isEmpty() || !b.losses().isEmpty()) {
      return RowVector.of(a.scope(), a.data(call).combine(RowValue.Operator.MAXIMUM, b.data(call)));
    }
    return a.isData()
        ? maximum(call, b, a)
        : b.plus(a.plus(b.negated()).apply(call, POSITIVE_PART));
  }
}
