package dev.switchback.formula.remote;

import dev.switchback.formula.data.RemoteValue;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A column of any kind, in which cells may be missing.
 *
 * @param value a number, a date's days, or a text's position among the levels
 */
record RemoteSeries(
    RowScope scope, String name, DataTable.Kind kind, List<String> levels, RowValue value)
    implements RemoteValue {
  static final int MOST_DISTINCT = 10_000;

  RemoteSeries with(RowValue other) {
    return new RemoteSeries(scope, name, kind, levels, other);
  }

  RemoteSeries in(RowScope rows) {
    return new RemoteSeries(rows, name, kind, levels, value);
  }

  String quotedName() {
    return Spelling.quote(name);
  }

  void requireNumbers() {
    if (kind != DataTable.Kind.NUMBER) {
      throw FormulaException.fault(
          "The column %s holds %s, and only numbers can be computed with. Leave it out with drop(t, %s)%s.",
          quotedName(),
          kind == DataTable.Kind.DATE ? "dates" : "text",
          quotedName(),
          kind == DataTable.Kind.DATE ? "" : ", or turn it into indicators with design(t)");
    }
  }

  /** Refuses missing cells in columns of the same rows, after at most one scan. */
  static void requireComplete(List<RemoteSeries> columns) {
    long[] gaps =
        columns.get(0).scope.rows().gaps(columns.stream().map(RemoteSeries::value).toList());
    for (int j = 0; j < gaps.length; j++) {
      if (gaps[j] > 0) {
        throw FormulaException.fault(
            "The column %s has no value in %,d rows, and a missing cell cannot be computed with. Leave those rows out with dropna(t), or fill them with fillna(t, 0).",
            columns.get(j).quotedName(), gaps[j]);
      }
    }
  }

  /** The texts of the whole column. */
  List<String> texts() {
    if (levels.isEmpty()) {
      throw FormulaException.fault(
          "The column %s has no texts, or too many distinct ones to be used. Leave it out with drop(t, %s).",
          quotedName(), quotedName());
    }
    return levels;
  }

  /** The condition for each value that these rows hold, by its label and in sorted order. */
  Map<String, RowValue> indicators() {
    requireComplete(List.of(this));
    boolean text = kind == DataTable.Kind.TEXT;
    double[] cells =
        text && value instanceof RowValue.Stored && scope.rows().filter().equals(Constant.ONE)
            ? IntStream.range(0, texts().size()).asDoubleStream().toArray()
            : scope.rows().distinct(value, MOST_DISTINCT);
    if (cells == null) {
      throw FormulaException.fault(
          "The column %s has over %,d distinct values. Choose one with fewer.",
          quotedName(), MOST_DISTINCT);
    }
    Map<String, RowValue> indicators = text ? new TreeMap<>() : new LinkedHashMap<>();
    for (double cell : cells) {
      indicators.put(
          text
              ? texts().get((int) cell)
              : kind == DataTable.Kind.DATE ? Dates.format(cell) : Words.number(cell),
          value.is(cell));
    }
    return indicators;
  }

  @Override
  public String description() {
    return "a column of a registered table";
  }
}
