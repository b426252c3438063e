package dev.switchback.formula.remote;

import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.RemoteValue;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The operators and subscripts, where an operand has the rows of a registered table. */
public final class RemoteOperators {
  private RemoteOperators() {}

  /**
   * The operation, named as the evaluator names it.
   *
   * @param picker finds the positions that a subscript chooses among some columns
   */
  public static Value apply(
      Call call,
      String operation,
      List<Argument> operands,
      BiFunction<Argument, Index, int[]> picker) {
    RowScope scope = RowVector.scopeOf(operands);
    Argument first = operands.get(0);
    if (operation.startsWith(".")
        && !operation.equals(".T")
        && first.value() instanceof RemoteFrame frame) {
      return frame.column(operation.substring(1));
    } else if (operation.matches("[+-]+")) {
      Argument sum = first;
      for (int k = 1; k < operands.size(); k++) {
        sum =
            new Argument(
                arithmetic(call, scope, sum, operation.substring(k - 1, k), operands.get(k)),
                call.span(),
                call.workspace());
      }
      return sum.value();
    }
    return switch (operation) {
      case "subscript" ->
          subscript(call, scope, first, operands.subList(1, operands.size()), picker);
      case "unary-" ->
          arithmetic(
              call,
              scope,
              first,
              "*",
              new Argument(call.number(-1), call.span(), call.workspace()));
      case "unary~" -> RowVector.mask(scope, RowMasks.condition(call, scope, first).not());
      case "&", "|" ->
          RowVector.mask(
              scope,
              RowMasks.condition(call, scope, first)
                  .combine(
                      operation.equals("&") ? RowValue.Operator.MINIMUM : RowValue.Operator.MAXIMUM,
                      RowMasks.condition(call, scope, operands.get(1))));
      case "==", "!=", "<", "<=", ">", ">=" ->
          RowMasks.compare(call, first, operation, operands.get(1));
      case "*", "/", "^", "**" -> arithmetic(call, scope, first, operation, operands.get(1));
      case "@" -> product(call, scope, first, operands.get(1));
      default -> throw RemoteFunctions.unsupported(call);
    };
  }

  private static Value arithmetic(
      Call call, RowScope scope, Argument left, String operator, Argument right) {
    if (left.value() instanceof RemoteFrame || right.value() instanceof RemoteFrame) {
      return byColumn(call, scope, left, operator, right);
    }
    return combine(call, RowVector.from(scope, left), operator, RowVector.from(scope, right));
  }

  private static RowVector combine(Call call, RowVector a, String operator, RowVector b) {
    return switch (operator) {
      case "+" -> a.plus(b);
      case "-" -> a.plus(b.negated());
      case "*" -> a.times(call, b);
      case "/" ->
          a.isData()
              ? RowVector.of(
                  a.scope(), a.data(call).combine(RowValue.Operator.DIVIDE, b.data(call)))
              : a.times(Constant.ONE.combine(RowValue.Operator.DIVIDE, b.data(call)));
      default ->
          b.data(call) instanceof Constant p
              ? RowLosses.power(call, a, p.value(), false)
              : RowVector.of(
                  a.scope(), a.data(call).combine(RowValue.Operator.POWER, b.data(call)));
    };
  }

  /** A matrix with a number, or with a vector that has one for each column. */
  private static Value byColumn(
      Call call, RowScope scope, Argument left, String operator, Argument right) {
    boolean leading = left.value() instanceof RemoteFrame;
    RemoteFrame frame = (RemoteFrame) (leading ? left : right).value();
    Argument other = leading ? right : left;
    if (other.value() instanceof RemoteValue) {
      throw RemoteFunctions.unsupported(call);
    } else if (operator.equals("-") && scope.varies(other)) {
      return new RowOffsets(scope, RowAffine.of(other, frame.numbersAlong(other)));
    }
    double[] numbers = other.numbers().values();
    boolean single = other.axes().isSingle();
    int[] order =
        single || frame.numbersAlong(other).isEmpty()
            ? null
            : Alignment.of(frame.axis(), other.axes().get(0)).order();
    return frame.map(
        (j, column) -> {
          RowVector own = RowVector.of(scope, column);
          RowVector number =
              RowVector.of(scope, RowValue.of(numbers[single ? 0 : order == null ? j : order[j]]));
          return combine(call, leading ? own : number, operator, leading ? number : own).data(call);
        });
  }

  private static Value product(Call call, RowScope scope, Argument left, Argument right) {
    if (left.value() instanceof RemoteFrame frame && !(right.value() instanceof RemoteValue)) {
      RowAffine product = RowAffine.of(right, frame.numbersAlong(right));
      return scope.varies(right)
          ? RowVector.of(scope, product)
          : RowVector.of(scope, Objects.requireNonNull(product.data()));
    } else if (Stream.of(left, right)
        .allMatch(
            side -> side.value() instanceof RowVector || side.value() instanceof RemoteSeries)) {
      return RowReductions.total(
          call, RowVector.from(scope, left).times(call, RowVector.from(scope, right)), false);
    }
    throw RemoteFunctions.unsupported(call);
  }

  private static Value subscript(
      Call call,
      RowScope scope,
      Argument target,
      List<Argument> keys,
      BiFunction<Argument, Index, int[]> picker) {
    boolean named =
        keys.size() == 1
            && (keys.get(0).value() instanceof Value.Word
                || keys.get(0).value() instanceof Value.LabelList);
    if (target.value() instanceof RemoteFrame frame && (named || keys.size() == 2)) {
      RemoteFrame rows = named ? frame : frame.in(select(call, scope, keys.get(0)));
      Argument key = keys.get(keys.size() - 1);
      boolean single =
          key.value() instanceof Value.Word
              || (key.value() instanceof Numbers position && position.axes().rank() == 0);
      List<RemoteSeries> columns =
          Arrays.stream(picker.apply(key, frame.names())).mapToObj(rows.columns()::get).toList();
      return single ? columns.get(0) : rows.with(columns);
    } else if (keys.size() != 1 || !(target.value() instanceof RemoteValue)) {
      throw RemoteFunctions.unsupported(call);
    }
    RowScope rows = select(call, scope, keys.get(0));
    if (target.value() instanceof RemoteFrame frame) {
      return frame.in(rows);
    } else if (target.value() instanceof RemoteSeries series) {
      return series.in(rows);
    }
    RowVector vector = RowVector.from(scope, target);
    return new RowVector(rows, vector.affine(), vector.losses(), vector.mask());
  }

  private static RowScope select(Call call, RowScope scope, Argument key) {
    if (key.value().equals(Value.Interval.ALL)) {
      return scope;
    }
    if (!(key.value() instanceof RowVector vector && vector.mask())) {
      throw FormulaException.fault(
          key.span(),
          "%s is no mask, and the rows of a registered table have neither an order nor labels. Select them by a condition, as in t[t.year >= 2020].",
          key.span());
    }
    return scope.where(vector.data(call));
  }
}
