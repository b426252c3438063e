package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.DataMap;
import dev.switchback.formula.keys.TextOrder;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Comparisons of data, and the logic of the masks that they give. As in pandas, only != holds for a
 * gap.
 */
public final class Masks {
  public static final Builtin ISIN =
      Builtin.data("isin(column, list)", "The mask of the cells that are in the list", Masks::isin);

  private Masks() {}

  /** left operator right, by element. */
  public static Numbers compare(Call call, Argument left, String operator, Argument right) {
    if (left.value() instanceof Value.Word && !(right.value() instanceof Value.Word)) {
      return compare(call, right, mirrored(operator), left);
    } else if (right.value() instanceof Value.Word word) {
      return withText(call, left.series(), operator, word.text(), right.span());
    } else if (isText(left) != isText(right) || isDate(left) != isDate(right)) {
      throw fault(
          "%s is %s and %s is %s, so they cannot be compared. Put a text or a date in quotes, as in \"2020-01-31\".",
          left.span(), left.value().description(), right.span(), right.value().description());
    } else if (isText(left)) {
      return compareTexts(call, left.series(), operator, right.series());
    }
    return DataMap.of(call, (a, b) -> holds(a, operator, b) ? 1 : 0, cells(left), cells(right))
        .asMask();
  }

  private static String mirrored(String operator) {
    return operator.contains("<") ? operator.replace('<', '>') : operator.replace('>', '<');
  }

  private static boolean isText(Argument side) {
    return isColumn(side) && side.series().kind() == DataTable.Kind.TEXT;
  }

  private static boolean isDate(Argument side) {
    return isColumn(side) && side.series().kind() == DataTable.Kind.DATE;
  }

  private static boolean isColumn(Argument side) {
    return side.value() instanceof Series || side.value() instanceof Value.LabelList;
  }

  /** With a column's gaps as NaN. */
  private static Numbers cells(Argument side) {
    if (!isColumn(side)) {
      return side.numbers();
    }
    Series series = side.series();
    return Numbers.of(side.workspace(), Axes.of(series.rows()), series::cells);
  }

  private static boolean holds(double a, String operator, double b) {
    return switch (operator) {
      case "==" -> a == b;
      case "!=" -> a != b;
      case "<" -> a < b;
      case "<=" -> a <= b;
      case ">" -> a > b;
      default -> a >= b;
    };
  }

  private static Numbers compareTexts(Call call, Series left, String operator, Series right) {
    Alignment met = Alignment.of(left.rows(), right.rows());
    int[] order = met.order();
    if (operator.startsWith("<") || operator.startsWith(">")) {
      refuseLetters(left, Stream.concat(left.levels().stream(), right.levels().stream()));
    }
    return Numbers.mask(
        call.workspace(),
        Axes.of(met.index()),
        i -> {
          double a = left.cells()[i];
          double b = right.cells()[order == null ? i : order[i]];
          return holds(
              Double.isNaN(a + b) ? Double.NaN : left.label(a).compareTo(right.label(b)),
              operator,
              0);
        });
  }

  private static Numbers withText(Call call, Series series, String operator, String text, Span at) {
    Axes axes = Axes.of(series.rows());
    if (series.kind() != DataTable.Kind.TEXT) {
      double value = cellOf(series, text, at);
      return Numbers.mask(call.workspace(), axes, i -> holds(series.cells()[i], operator, value));
    } else if (operator.equals("==") || operator.equals("!=")) {
      checkSpelling(call, series, text, at);
    } else {
      refuseLetters(series, Stream.concat(Stream.of(text), series.levels().stream()));
    }
    String key = Index.key(text);
    int[] order =
        series.levels().stream().mapToInt(level -> Index.key(level).compareTo(key)).toArray();
    return Numbers.mask(
        call.workspace(),
        axes,
        i -> {
          double cell = series.cells()[i];
          return holds(Double.isNaN(cell) ? cell : order[(int) cell], operator, 0);
        });
  }

  /**
   * Refuses to order texts by their letters where dates, periods or numbers among them say
   * otherwise.
   */
  private static void refuseLetters(Series column, Stream<String> compared) {
    List<String> texts = compared.distinct().sorted().toList();
    TextOrder order = texts.isEmpty() ? TextOrder.NONE : TextOrder.of(texts);
    if (order == TextOrder.MISLEADING
        || (order != TextOrder.NONE && texts.stream().anyMatch(TextOrder::readsAsTime))) {
      throw asText(column);
    }
  }

  private static FormulaException asText(Series column) {
    return fault(
        "The column %s holds text%s, which would be compared letter by letter, and not as dates or numbers. Write its dates as 2020-01-31 or its periods as numbers, or choose the values with isin(column, [\"a\", \"b\"]).",
        column.quotedName(),
        column.levels().isEmpty() ? "" : " such as " + Spelling.quote(column.levels().get(0)));
  }

  private static double cellOf(Series series, String text, Span at) {
    if (series.kind() == DataTable.Kind.NUMBER) {
      throw fault(
          at,
          "The column %s holds numbers, but %s is a text. Write a number without quotes.",
          series.quotedName(),
          at);
    }
    Index.refuseOffset(text);
    return Dates.parse(text)
        .orElseThrow(
            () ->
                fault(
                    at,
                    "%s is not a date. Write it as \"2020-01-31\", or \"2020-01-31T09:30\".",
                    at));
  }

  /** A text that no row has is a fault if it looks like a misspelling, and otherwise a warning. */
  private static void checkSpelling(Call call, Series series, String text, Span at) {
    if (!Index.of(series.levels()).has(text)) {
      if (Dates.parse(text).isPresent()
          && series.levels().stream().noneMatch(level -> Dates.parse(level).isPresent())) {
        throw asText(series);
      }
      reportAbsent(call, series.quotedName(), series.levels(), text, at);
    }
  }

  /** Reports a text that is not among a column's levels. */
  public static void reportAbsent(
      Call call, String column, List<String> levels, String text, Span at) {
    String suggestion = Spelling.suggest(text, levels);
    String message = "No cell of %s is %s. %s".formatted(column, Spelling.quote(text), suggestion);
    if (suggestion.endsWith("?")) {
      throw fault(at, "%s", message);
    }
    call.warn(message);
  }

  private static Value isin(Call call) {
    Series series = call.get("column").series();
    Argument list = call.get("list");
    Series wanted = list.series();
    if (series.kind() == DataTable.Kind.DATE && wanted.kind() != DataTable.Kind.DATE) {
      throw list.expected("a list of dates such as \"2020-01-31\"");
    } else if (series.kind() == DataTable.Kind.TEXT
        && wanted.kind() == DataTable.Kind.DATE
        && series.levels().stream().noneMatch(level -> Dates.parse(level).isPresent())) {
      throw asText(series);
    }
    Set<String> labels = new HashSet<>();
    for (double cell : wanted.distinct()) {
      labels.add(Index.key(wanted.label(cell)));
      if (list.value() instanceof Value.LabelList given
          && given.written()
          && series.kind() == DataTable.Kind.TEXT) {
        checkSpelling(call, series, wanted.label(cell), list.span());
      }
    }
    Map<Double, Boolean> known = new HashMap<>();
    return Numbers.mask(
        call.workspace(),
        Axes.of(series.rows()),
        i ->
            known.computeIfAbsent(
                series.cells()[i],
                cell -> !cell.isNaN() && labels.contains(Index.key(series.label(cell)))));
  }

  /** left & right, or left | right. */
  public static Numbers combine(Call call, Argument left, boolean both, Argument right) {
    return DataMap.of(call, both ? Math::min : Math::max, mask(left), mask(right)).asMask();
  }

  public static Numbers negate(Argument argument) {
    return DataMap.of(x -> 1 - x, mask(argument)).asMask();
  }

  /** A mask, or a column of 0 and 1. */
  private static Numbers mask(Argument argument) {
    boolean array =
        argument.value() instanceof Operand || (isColumn(argument) && !isText(argument));
    Numbers numbers = array && !isDate(argument) ? argument.numbers() : null;
    if (numbers != null
        && (numbers.isMask()
            || (numbers.axes().rank() > 0
                && Arrays.stream(numbers.values()).allMatch(x -> x == 0 || x == 1)))) {
      return numbers;
    }
    throw fault(
        argument.span(),
        "%s is not a mask, but &, | and ~ work on masks. They bind tighter than comparisons, so put each comparison in brackets: (t.a > 1) & (t.b == \"x\").",
        argument.span());
  }
}
