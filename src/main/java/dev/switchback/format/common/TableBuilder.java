package dev.switchback.format.common;

import dev.switchback.format.Format;
import dev.switchback.format.RowSink;
import dev.switchback.format.Table;
import dev.switchback.format.Table.Gap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Passes a reader's rows on, and gathers what describes them. */
public final class TableBuilder {
  private static final int MOST_WARNINGS = 30;
  private static final int LONGEST_CELL = 60;

  private final RowSink sink;
  private final Map<Integer, Gap> gaps = new HashMap<>();
  private final Map<Integer, Integer> infinite = new HashMap<>();
  private final Map<String, String> reading = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<Integer, List<String>> levels = new HashMap<>();
  private final Map<Integer, List<Double>> dates = new HashMap<>();
  private final CounterSearch counters = new CounterSearch();
  private int rows;
  private long entries;
  private boolean sparse;
  private @Nullable List<String> sheets;

  public TableBuilder(RowSink sink) {
    this.sink = sink;
  }

  public int rows() {
    return rows;
  }

  public void dense(double[] row) {
    sink.dense(row);
    counters.add(row);
    for (int j = 0; j < row.length; j++) {
      if (Double.isInfinite(row[j])) {
        infinite.merge(j, 1, Integer::sum);
      }
    }
    rows++;
    entries += row.length;
  }

  public void sparse(int[] columns, double[] values, int count) {
    sink.sparse(columns, values, count);
    rows++;
    entries += count;
    sparse = true;
  }

  /** Notes that the coming row has no value in the column. */
  public void gap(int column, long line, String text) {
    Gap first = gaps.get(column);
    gaps.put(
        column,
        first == null
            ? new Gap(1, rows, line, text.substring(0, Math.min(text.length(), LONGEST_CELL)))
            : new Gap(first.count() + 1, first.row(), first.line(), first.text()));
  }

  public boolean isAllMissing(int column) {
    Gap gap = gaps.get(column);
    return gap != null && gap.count() == rows;
  }

  public void readWith(String parameter, Object value) {
    reading.put(parameter, value.toString());
  }

  public Map<String, String> reading() {
    return reading;
  }

  public List<String> warnings() {
    return warnings;
  }

  public void sheets(List<String> names) {
    sheets = names;
  }

  public void warn(String warning) {
    if (warnings.size() <= MOST_WARNINGS) {
      warnings.add(warnings.size() < MOST_WARNINGS ? warning : "Further warnings are left out.");
    }
  }

  public void textColumn(int column, List<String> values) {
    levels.put(column, values);
  }

  /** A date column's distinct dates, with the spelling of each. */
  public void dateColumn(int column, List<String> spellings, List<Double> days) {
    levels.put(column, spellings);
    dates.put(column, days);
  }

  public Table build(Format format, int columns) {
    return build(format, columns, null);
  }

  public Table build(Format format, int columns, @Nullable List<String> header) {
    Set<Integer> counting = counters.columns();
    counting.removeAll(levels.keySet());
    return new Table(
        format, rows, columns, sparse, entries, header, levels, gaps, reading, warnings, dates,
        counting, infinite, sheets);
  }
}
