package dev.switchback.formula.remote;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.atoms.operator.Multiplication;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.DataMap;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.function.SquaredLoss;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.term.RemoteReduction;
import dev.switchback.remote.pass.RowFunction;
import dev.switchback.remote.pass.RowLayout;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions that turn a vector over a registered table's rows into one number. */
final class RowReductions {
  private RowReductions() {}

  /** The reduction of this name, or null if there is none. */
  static @Nullable Operand apply(Call call, String name, Supplier<RowVector> argument) {
    Function<RowVector, Operand> reduction = reduction(call, name);
    if (reduction == null) {
      return null;
    }
    call.axis(1);
    return reduction.apply(argument.get());
  }

  private static @Nullable Function<RowVector, Operand> reduction(Call call, String name) {
    return switch (name) {
      case "sum" -> x -> total(call, x, false);
      case "mean" -> x -> total(call, x, true);
      case "sum_squares" -> x -> total(call, x.apply(call, new SquaredLoss()), false);
      case "max" -> x -> extreme(call, x, Reduction.MAX);
      case "min" -> x -> scaled(call, -1, extreme(call, x.negated(), Reduction.MAX));
      case "log_sum_exp" -> x -> extreme(call, x, Reduction.LOG_SUM_EXP);
      case "cvar" ->
          x ->
              extreme(
                  call,
                  x,
                  Reduction.cvar(
                      call.get("alpha")
                          .scalar(a -> a >= 0 && a < 1, "at least 0 and below 1, such as 0.95")));
      case "sum_largest" -> x -> largest(call, x);
      case "sum_smallest" -> x -> scaled(call, -1, largest(call, x.negated()));
      case "norm1" -> x -> norm(call, x, 1);
      case "norm2" -> x -> norm(call, x, 2);
      case "norm_inf" -> x -> norm(call, x, Double.POSITIVE_INFINITY);
      case "norm" ->
          x ->
              norm(
                  call,
                  x,
                  call.find("p")
                      .map(
                          p ->
                              p.scalar(
                                  n -> n == 1 || n == 2 || n == Double.POSITIVE_INFINITY,
                                  "1, 2 or inf over a registered table"))
                      .orElse(2.0));
      case "var" ->
          x ->
              scaled(
                  call,
                  1 / divisor(call, x),
                  total(call, centred(call, x).apply(call, new SquaredLoss()), false));
      case "std" ->
          x -> scaled(call, 1 / Math.sqrt(divisor(call, x)), norm(call, centred(call, x), 2));
      default -> null;
    };
  }

  /** The sum or the mean. The affine part needs only its factors' means. */
  static Operand total(Call call, RowVector x, boolean mean) {
    RowScope scope = x.scope();
    List<RowValue> factors = x.affine().factors();
    double[] means =
        scope.means(Stream.concat(factors.stream(), Stream.of(x.affine().constant())).toList());
    Vectors.scale(mean ? 1 : scope.rows().count(), means);
    List<Operand> parts = new ArrayList<>(List.of(call.number(means[factors.size()])));
    if (!factors.isEmpty()) {
      parts.add(
          call.apply(
              new RowAtom.Linear(x.affine().operands(), Arrays.copyOf(means, factors.size()))));
    }
    for (RowVector.Multiple loss : x.losses()) {
      Sign sign = scope.sign(loss.factor());
      if (loss.factor() instanceof Constant factor) {
        parts.add(
            scaled(
                call,
                factor.value(),
                term(
                    call,
                    scope,
                    loss.argument(),
                    Constant.ONE,
                    RowFunction.of(loss.loss(), mean ? Reduction.MEAN : Reduction.SUM))));
      } else if (sign == Sign.UNKNOWN) {
        parts.add(total(call, RowVector.of(scope, RowVector.of(scope, loss).data(call)), mean));
      } else if (sign != Sign.ZERO) {
        double direction = sign.nonNegative() ? 1 : -1;
        Operand sum =
            term(
                call,
                scope,
                loss.argument(),
                loss.factor().times(direction),
                RowFunction.of(loss.loss(), Reduction.SUM));
        parts.add(scaled(call, direction / (mean ? scope.rows().count() : 1), sum));
      }
    }
    return parts.size() == 1
        ? parts.get(0)
        : call.apply(new Addition(call, parts, new boolean[parts.size()]));
  }

  /** A maximum, a CVaR or a log-sum-exp. A constant that is added to each row is added to these. */
  private static Operand extreme(Call call, RowVector x, Reduction reduction) {
    RowScope scope = x.scope();
    if (x.losses().size() == 1
        && x.affine().entries().isEmpty()
        && x.affine().constant() instanceof Constant shift) {
      RowVector.Multiple loss = x.losses().get(0);
      boolean outside =
          loss.factor() instanceof Constant && reduction.kind() != Reduction.Kind.LOG_SUM_EXP;
      // Row weights are factors on the losses, except in a CVaR.
      if ((outside || reduction.kind() != Reduction.Kind.CVAR)
          && scope.sign(loss.factor()) == Sign.NON_NEGATIVE) {
        Operand term =
            term(
                call,
                scope,
                loss.argument(),
                outside ? Constant.ONE : loss.factor(),
                RowFunction.of(loss.loss(), reduction));
        return Addition.difference(
            call,
            scaled(call, outside ? ((Constant) loss.factor()).value() : 1, term),
            call.number(-shift.value()));
      }
    }
    RowAffine argument = affine(call, x);
    if (argument.entries().isEmpty() && reduction.kind() == Reduction.Kind.MAX) {
      return call.number(scope.summaries(List.of(argument.constant())).get(0).greatest());
    }
    return term(call, scope, argument, Constant.ONE, RowFunction.of(KinkedLoss.AFFINE, reduction));
  }

  private static Operand largest(Call call, RowVector x) {
    int rows = x.scope().rows().count();
    double count = Math.min(rows, call.get("k").scalar(k -> k >= 1e-6, "above 0"));
    return scaled(call, count, extreme(call, x, Reduction.cvar(1 - count / rows)));
  }

  private static Operand norm(Call call, RowVector x, double order) {
    if (order != 2) {
      RowVector sizes = x.apply(call, KinkedLoss.ABSOLUTE);
      return order == 1 ? total(call, sizes, false) : extreme(call, sizes, Reduction.MAX);
    }
    RowAffine argument = affine(call, x);
    if (argument.entries().isEmpty()) {
      return DataMap.of(
          Math::sqrt,
          (Numbers)
              total(call, RowVector.of(x.scope(), argument).apply(call, new SquaredLoss()), false));
    }
    return term(call, x.scope(), argument, Constant.ONE, RowFunction.NORM);
  }

  private static RowVector centred(Call call, RowVector x) {
    return RowVector.of(x.scope(), affine(call, x).centred(x.scope()));
  }

  private static double divisor(Call call, RowVector x) {
    int count = x.scope().rows().count();
    return count
        - call.find("ddof")
            .map(ddof -> ddof.scalar(d -> d >= 0 && d < count, "at least 0 and below " + count))
            .orElse(0.0);
  }

  /** What holds losses is affine only once it is data. */
  private static RowAffine affine(Call call, RowVector x) {
    return x.losses().isEmpty() ? x.affine() : RowAffine.of(x.data(call));
  }

  private static Operand term(
      Call call, RowScope scope, RowAffine argument, RowValue weight, RowFunction function) {
    boolean data = argument.entries().isEmpty();
    RowLayout layout =
        data
            ? new RowLayout(
                scope.rows().filter(), List.of(argument.constant()), Constant.ZERO, weight)
            : new RowLayout(
                scope.rows().filter(), argument.factors(), argument.constant().times(-1), weight);
    return call.apply(
        new RowAtom.Reduced(
            data ? List.of(call.number(1)) : argument.operands(),
            new RemoteReduction(scope.rows().table(), layout, function)));
  }

  private static Operand scaled(Call call, double factor, Operand operand) {
    return factor == 1
        ? operand
        : call.apply(new Multiplication(call, call.number(factor), operand));
  }
}
