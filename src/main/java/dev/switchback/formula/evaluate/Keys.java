package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.keys.Places;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Subscripts that can be read in two ways: positions or a mask, positions or labels. */
final class Keys {
  /** Operations whose result holds values of their first argument, or of any. */
  private static final Pattern SELECTS =
      Pattern.compile("subscript|(shift|roll|max|min|cummax|round|abs|pos|fillna)\\[.*");

  private static final Pattern COMPUTES =
      Pattern.compile("[-+*/]+|unary.|list|(maximum|minimum|where|hstack|multiply)\\[.*");

  private Keys() {}

  /**
   * The key as the look-up or the mask that it is in all but type. What is computed from a column
   * is looked up where the column would be. Files hold true and false as 1 and 0, so such numbers
   * are a mask where their rows or labels are the axis's. Elsewhere they are positions, as in
   * NumPy, but never silently.
   *
   * @param axes those that the key may belong to, the likeliest first
   */
  static Argument settle(Call call, Argument key, List<Index> axes) {
    double[] cells = cells(key.value());
    if (cells.length == 0) {
      return key;
    }
    int rank = key.axes().rank();
    Index axis = axes.get(0);
    boolean computed = key.value() instanceof Numbers numbers && numbers.isFromColumn() && rank < 2;
    boolean byLabel =
        (computed || key.value() instanceof Series)
            && axis.isLabelled()
            && Places.isNumber(axis.label(0));
    if (rank > 0 && Arrays.stream(cells).allMatch(cell -> cell == 0 || cell == 1)) {
      Index own = key.axes().get(0);
      boolean mask =
          rank > 1
              ? key.value() instanceof Numbers
              : axes.stream().anyMatch(each -> runsAlong(own, each));
      if (mask && !(byLabel && isLookUp(key, cells, axis))) {
        return new Argument(key.numbers().asMask(), key.span(), key.workspace());
      } else if (!byLabel) {
        questionFlags(call, key, cells.length, axis.size());
      }
    }
    if (computed && byLabel) {
      Value labels = rank == 0 ? new Value.Word(Words.number(cells[0])) : key.series();
      return new Argument(labels, key.span(), key.workspace());
    } else if (key.value() instanceof Numbers) {
      warnOfLabels(call, cells, axis);
    }
    return key;
  }

  /** For 0 and 1 along the rows of an axis whose labels are numbers too. */
  private static boolean isLookUp(Argument key, double[] cells, Index axis) {
    if (!Arrays.stream(cells).allMatch(cell -> axis.has(Words.number(cell)))) {
      return false;
    } else if (cells.length != axis.size()
        || IntStream.range(0, cells.length)
            .allMatch(i -> axis.label(i).equals(Words.number(cells[i])))) {
      return true;
    } else if (axis.size() <= 2) {
      throw fault(
          key.span(),
          "%s holds only 0 and 1, which are also labels here, so it could be a mask or a look-up. For a mask, write [(%s) == 1]. For a look-up, write where(%s, x[\"1\"], x[\"0\"]).",
          key.span(),
          key.span().text(),
          key.span().text());
    }
    return false;
  }

  /** The numbers of a key that is not yet a mask; none for any other. */
  private static double[] cells(Value key) {
    if (key instanceof Series series && series.kind() == DataTable.Kind.NUMBER) {
      return series.cells();
    }
    return key instanceof Numbers numbers && !numbers.isMask() ? numbers.values() : new double[0];
  }

  private static boolean runsAlong(Index own, Index axis) {
    return own.sharesTableWith(axis) || (own.size() == axis.size() && Alignment.related(axis, own));
  }

  private static void questionFlags(Call call, Argument key, int count, int length) {
    String text = key.span().text();
    String mask = (text.matches("[^\\s+*/-]*|\\[.*]") ? text : "(" + text + ")") + " == 1";
    // A list of two that is written out is plainly positions.
    if (count == length && (length > 2 || (length == 2 && !text.startsWith("[")))) {
      throw fault(
          key.span(),
          "%s holds only 0 and 1, one for each of the %d entries, so it could be a mask or positions. For a mask, write [%s]. For positions, write %s.",
          key.span(),
          length,
          mask,
          (length > 2 ? "[:2][%s]" : "[values(%s) - 2], which counts from the end")
              .formatted(text));
    } else if (count > 2 && length > 2) {
      call.warn(
          "%s holds only 0 and 1, which are taken as positions. For a mask, write [%s]."
              .formatted(key.span(), mask));
    }
  }

  /** The result of an operation, marked if it still holds a column's values: t.week - 1. */
  static Value traced(String operation, List<Value> inputs, Value result) {
    Stream<Value> sources =
        SELECTS.matcher(operation).matches()
            ? inputs.stream().limit(1)
            : COMPUTES.matcher(operation).matches() ? inputs.stream() : Stream.empty();
    return result instanceof Numbers numbers
            && !numbers.isMask()
            && !numbers.isFromColumn()
            && sources.anyMatch(
                input ->
                    input instanceof Series
                        || input instanceof Frame
                        || (input instanceof Numbers own && own.isFromColumn()))
        ? numbers.fromColumn()
        : result;
  }

  /** In pandas, t[0] is the column named 0. */
  static void warnOfColumns(Call call, Argument key, Index columns) {
    double[] positions = key.value() instanceof Numbers ? cells(key.value()) : new double[0];
    if (positions.length > 0
        && Arrays.stream(positions).allMatch(p -> columns.has(Words.number(p)))) {
      call.warn(
          "%s takes rows by position. For the column %s, write its name in quotes."
              .formatted(call.span(), Words.number(positions[0])));
    }
  }

  /** With the weeks 1 to 52 as labels, x[1] is the second week. */
  private static void warnOfLabels(Call call, double[] positions, Index axis) {
    if (!axis.isLabelled()
        || !Arrays.stream(positions)
            .allMatch(p -> p >= 0 && p < axis.size() && axis.has(Words.number(p)))) {
      return;
    }
    String text = Words.number(positions[0]);
    String label = axis.label((int) positions[0]);
    if (!label.equals(text)) {
      call.warn(
          "%s takes the position %s, whose label is %s. For the label %s, write it in quotes."
              .formatted(call.span(), text, Spelling.quote(label), text));
    }
  }
}
