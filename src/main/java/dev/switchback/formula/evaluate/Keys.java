package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.List;

/** Subscripts that can be read in two ways: positions or a mask, positions or labels. */
final class Keys {
  private Keys() {}

  /**
   * The key, as a mask if it is one in all but type. Files hold true and false as 1 and 0, so such
   * numbers are a mask where their rows or labels are the axis's. Elsewhere they are positions, as
   * in NumPy, but never silently.
   *
   * @param axes those that the key may belong to, the likeliest first
   */
  static Argument settle(Call call, Argument key, List<Index> axes) {
    double[] cells = cells(key.value());
    if (cells.length == 0) {
      return key;
    }
    int rank = key.axes().rank();
    if (rank > 0 && Arrays.stream(cells).allMatch(cell -> cell == 0 || cell == 1)) {
      Index own = key.axes().get(0);
      if (rank == 2
          ? key.value() instanceof Numbers
          : axes.stream().anyMatch(axis -> runsAlong(own, axis))) {
        return new Argument(key.numbers().asMask(), key.span(), key.workspace());
      }
      questionFlags(call, key, cells.length, axes.get(0).size());
    }
    if (key.value() instanceof Numbers) {
      warnOfLabels(call, cells, axes.get(0));
    }
    return key;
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
    if (count == length && length > 2) {
      throw fault(
          key.span(),
          "%s holds only 0 and 1, one for each of the %d entries, so it could be a mask or positions. For a mask, write [%s]. For positions, write [:2][%s].",
          key.span(),
          length,
          mask,
          text);
    }
    boolean pair = count == 2 && length == 2 && !text.startsWith("[");
    if (pair || (count > 2 && length > 2)) {
      call.warn(
          "%s holds only 0 and 1, which are taken as positions. For a mask, write [%s]."
              .formatted(key.span(), mask));
    }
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
