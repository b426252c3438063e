package dev.switchback.formula.remote;

import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.RemoteValue;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.loss.AsymmetricSquaredLoss;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One number for each row: an affine part, and multiples of losses of others. A mask holds 0 and 1.
 */
record RowVector(RowScope scope, RowAffine affine, List<Multiple> losses, boolean mask)
    implements RemoteValue {
  private static final int MOST_LOSSES = 32;

  /**
   * factor·ℓ(argument).
   *
   * @param loss null for the distance from the argument's one operand to its factors
   */
  record Multiple(RowValue factor, @Nullable ConicLoss loss, RowAffine argument) {
    Multiple times(RowValue other) {
      return new Multiple(RowAffine.bounded(factor.times(other)), loss, argument);
    }

    @Nullable RowValue data() {
      RowValue inner = argument.data();
      if (inner == null) {
        return null;
      } else if (loss != null) {
        return factor.times(new RowValue.Applied(loss, inner));
      }
      double[] x = ((Numbers) argument.operands().get(0)).values();
      List<RowValue> point = argument.factors();
      RowValue squares =
          RowValue.sum(
              IntStream.range(0, x.length)
                  .mapToObj(
                      j ->
                          point
                              .get(j)
                              .plus(RowValue.of(-x[j]))
                              .combine(RowValue.Operator.POWER, RowValue.of(2)))
                  .toList());
      return factor.times(squares.combine(RowValue.Operator.POWER, RowValue.of(0.5)));
    }
  }

  RowVector {
    if (losses.size() > MOST_LOSSES) {
      throw FormulaException.tooLarge(
          "This adds over %d losses in each row of a registered table, and each takes its own passes. Use fewer.",
          MOST_LOSSES);
    }
  }

  static RowVector of(RowScope scope, RowAffine affine) {
    return new RowVector(scope, affine, List.of(), false);
  }

  static RowVector of(RowScope scope, RowValue data) {
    return of(scope, RowAffine.of(data));
  }

  static RowVector of(RowScope scope, Multiple loss) {
    return new RowVector(scope, RowAffine.ZERO, List.of(loss), false);
  }

  static RowVector mask(RowScope scope, RowValue condition) {
    return new RowVector(scope, RowAffine.of(condition), List.of(), true);
  }

  /** The rows of the first argument that has any. */
  static RowScope scopeOf(List<Argument> arguments) {
    return arguments.stream()
        .map(Argument::value)
        .<RowScope>mapMulti(
            (value, scopes) -> {
              if (value instanceof RowVector vector) {
                scopes.accept(vector.scope);
              } else if (value instanceof RemoteSeries series) {
                scopes.accept(series.scope());
              } else if (value instanceof RemoteFrame frame) {
                scopes.accept(frame.scope());
              } else if (value instanceof RowOffsets offsets) {
                scopes.accept(offsets.scope());
              }
            })
        .reduce(RowScope::meet)
        .orElseThrow();
  }

  /** A column of numbers, a vector over these rows, or a scalar, which is the same in each. */
  static RowVector from(RowScope scope, Argument argument) {
    if (argument.value() instanceof RowVector vector) {
      return vector;
    } else if (argument.value() instanceof RemoteSeries series) {
      FormulaException.within(
          argument.span(),
          () -> {
            series.requireNumbers();
            RemoteSeries.requireComplete(List.of(series));
            return series;
          });
      return of(scope, series.value());
    } else if (argument.value() instanceof RemoteValue || !argument.operand().axes().isSingle()) {
      throw FormulaException.fault(
          argument.span(),
          "%s is %s, but only a scalar, or a vector over the same rows, can come here. The rows of a registered table stay on Spark and have no order, so no other array can meet them.",
          argument.span(),
          argument.value().description());
    }
    return of(
        scope,
        scope.varies(argument)
            ? RowAffine.of(argument, List.of(Constant.ONE))
            : RowAffine.of(RowValue.of(argument.scalar())));
  }

  /** Whether it has never depended on the variables. */
  boolean isData() {
    return losses.isEmpty() && affine.entries().isEmpty();
  }

  /** Its value in each row. Before the variables have theirs, only an output may ask. */
  RowValue data(Call call) {
    List<@Nullable RowValue> parts = new ArrayList<>();
    parts.add(affine.data());
    losses.forEach(loss -> parts.add(loss.data()));
    if (parts.contains(null)) {
      throw new Argument.NeedsAnswer(
          FormulaException.fault(
              call.span(),
              "%s cannot run on Spark. Over a registered table, the variables may enter only as a sum, mean, max, cvar, log_sum_exp or norm of losses of affine expressions, as in mean(abs(y - X @ b)). Rewrite it so, or upload the data. An `output` may use them in any way.",
              call.span()));
    }
    return RowValue.sum(parts.stream().map(Objects::requireNonNull).toList());
  }

  RowVector plus(RowVector other) {
    return new RowVector(
        scope,
        affine.plus(other.affine),
        Stream.concat(losses.stream(), other.losses.stream()).toList(),
        false);
  }

  RowVector times(RowValue factor) {
    return new RowVector(
        scope,
        affine.times(factor),
        losses.stream().map(loss -> loss.times(factor)).toList(),
        false);
  }

  RowVector negated() {
    return times(RowValue.of(-1));
  }

  RowVector times(Call call, RowVector other) {
    if (equals(other) && !isData()) {
      return apply(call, new SquaredLoss());
    }
    return isData() ? other.times(data(call)) : times(other.data(call));
  }

  /** The loss, if that is all that it is; otherwise null. */
  @Nullable Multiple onlyLoss() {
    return losses.size() == 1 && affine.equals(RowAffine.ZERO) ? losses.get(0) : null;
  }

  /** ℓ of each entry. The square of abs, pos or neg is again a loss of their argument. */
  RowVector apply(Call call, ConicLoss loss) {
    Multiple inner = onlyLoss();
    if (inner != null && loss instanceof SquaredLoss && inner.loss instanceof KinkedLoss kinked) {
      ConicLoss squared =
          new AsymmetricSquaredLoss(kinked.left() * kinked.left(), kinked.right() * kinked.right());
      return of(scope, new Multiple(inner.factor.times(inner.factor), squared, inner.argument));
    }
    return losses.isEmpty() && !isData()
        ? of(scope, new Multiple(Constant.ONE, loss, affine))
        : of(scope, new RowValue.Applied(loss, data(call)));
  }

  @Override
  public String description() {
    return "a vector over the rows of a registered table";
  }
}
