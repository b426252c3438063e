package dev.switchback.formula.remote;

import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.tables.Masks;
import dev.switchback.problem.Spelling;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Conditions on the rows of a registered table. As in pandas, only != holds for a gap. */
final class RowMasks {
  private RowMasks() {}

  static RowVector compare(Call call, Argument left, String operator, Argument right) {
    RowScope scope = RowVector.scopeOf(List.of(left, right));
    if (left.value() instanceof Value.Word) {
      return compare(
          call,
          right,
          operator.contains("<") ? operator.replace('<', '>') : operator.replace('>', '<'),
          left);
    } else if (right.value() instanceof Value.Word word
        && left.value() instanceof RemoteSeries series) {
      return RowVector.mask(scope, withText(call, series, operator, word.text()));
    }
    boolean dates = isDate(left) && isDate(right);
    return RowVector.mask(
        scope, holds(cells(call, scope, left, dates), operator, cells(call, scope, right, dates)));
  }

  private static boolean isDate(Argument side) {
    return side.value() instanceof RemoteSeries series && series.kind() == DataTable.Kind.DATE;
  }

  private static RowValue cells(Call call, RowScope scope, Argument side, boolean dates) {
    return side.value() instanceof RemoteSeries series
            && (dates || series.kind() == DataTable.Kind.NUMBER)
        ? series.value()
        : RowVector.from(scope, side).data(call);
  }

  private static RowValue holds(RowValue a, String operator, RowValue b) {
    return switch (operator) {
      case "==" -> a.combine(RowValue.Operator.EQUAL, b);
      case "!=" -> a.combine(RowValue.Operator.EQUAL, b).not();
      case "<" -> a.combine(RowValue.Operator.LESS, b);
      case "<=" -> a.combine(RowValue.Operator.AT_MOST, b);
      case ">" -> b.combine(RowValue.Operator.LESS, a);
      default -> b.combine(RowValue.Operator.AT_MOST, a);
    };
  }

  private static RowValue withText(Call call, RemoteSeries series, String operator, String text) {
    if (series.kind() == DataTable.Kind.NUMBER) {
      throw FormulaException.fault(
          "The column %s holds numbers, but %s is a text. Write a number without quotes.",
          series.quotedName(), Spelling.quote(text));
    } else if (series.kind() == DataTable.Kind.DATE) {
      double day =
          Dates.parse(text)
              .orElseThrow(
                  () ->
                      FormulaException.fault(
                          "%s is not a date. Write it as \"2020-01-31\", or \"2020-01-31T09:30\".",
                          Spelling.quote(text)));
      return holds(series.value(), operator, RowValue.of(day));
    } else if (operator.equals("!=")) {
      return withText(call, series, "==", text).not();
    }
    List<String> levels = series.texts();
    String key = Index.key(text);
    if (operator.equals("==") && !levels.contains(key)) {
      Masks.reportAbsent(call, series.quotedName(), levels, text, call.span());
    }
    return RowValue.sum(
        IntStream.range(0, levels.size())
            .filter(
                k ->
                    holds(RowValue.of(levels.get(k).compareTo(key)), operator, Constant.ZERO)
                        .equals(Constant.ONE))
            .mapToObj(series.value()::is)
            .toList());
  }

  static RowVector isin(Call call, RemoteSeries series) {
    Series wanted = call.get("list").series();
    List<RowValue> conditions =
        Arrays.stream(wanted.distinct())
            .mapToObj(
                cell ->
                    series.kind() == DataTable.Kind.NUMBER && wanted.kind() == DataTable.Kind.NUMBER
                        ? series.value().is(cell)
                        : withText(call, series, "==", wanted.label(cell)))
            .toList();
    return RowVector.mask(series.scope(), RowValue.sum(conditions).is(0).not());
  }

  /** The condition that a mask, or a column of 0 and 1, stands for. */
  static RowValue condition(Call call, RowScope scope, Argument argument) {
    RowVector vector = RowVector.from(scope, argument);
    RowValue value = vector.data(call);
    double[] distinct = vector.mask() ? new double[0] : scope.rows().distinct(value, 2);
    if (distinct == null || Arrays.stream(distinct).anyMatch(cell -> cell != 0 && cell != 1)) {
      throw FormulaException.fault(
          argument.span(),
          "%s is not a mask. &, | and ~ bind tighter than comparisons, so put each comparison in brackets: (t.a > 1) & (t.b == \"x\").",
          argument.span());
    }
    return value;
  }
}
