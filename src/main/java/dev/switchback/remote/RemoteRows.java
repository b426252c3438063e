package dev.switchback.remote;

import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import dev.switchback.remote.table.Summary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a registered table in which the filter is 1. Counting them may take a scan. */
public record RemoteRows(RemoteTable table, RowValue filter) {
  public static RemoteRows all(RemoteTable table) {
    return new RemoteRows(table, Constant.ONE);
  }

  /** Those of them that meet another condition. */
  public RemoteRows where(RowValue condition) {
    return new RemoteRows(table, filter.times(condition));
  }

  public int count() {
    return Math.toIntExact(table.count(filter));
  }

  public List<Summary> summaries(List<RowValue> values) {
    return table.summaries(filter, values, 0);
  }

  public Summary summary(RowValue value) {
    return summaries(List.of(value)).get(0);
  }

  /** The value's distinct numbers, rising; null if there are more than so many. */
  public double @Nullable [] distinct(RowValue value, int most) {
    return table.summaries(filter, List.of(value), most).get(0).distinct();
  }

  /** For each value, in how many of the rows it is missing. */
  public long[] gaps(List<RowValue> values) {
    return table.gaps(filter, values);
  }
}
