package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.keys.TextOrder;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Puts the rows of a time series in order, or warns where their own order is in doubt. */
final class TimeOrder {
  /** Months, quarters and weeks whose order as text is their order in time. */
  private static final Pattern PERIOD =
      Pattern.compile("\\d{4}([-/M]\\d\\d|[- ]?[QH]\\d|-?W\\d\\d|-\\d\\d-\\d\\d/[\\d-]{10})");

  /** Such numbers may also be row numbers or ids, so they reorder nothing. */
  private static final Pattern YEAR_FIRST = Pattern.compile("(1[7-9]|2[01])\\d\\d(\\d\\d){0,2}");

  private static final Pattern NUMBER = Pattern.compile("-?[\\d.]+");

  private TimeOrder() {}

  /** The rows' positions, earliest first. */
  static int[] of(Call call, Index rows) {
    List<String> labels = rows.labels();
    Optional<double[]> days = rows.dates();
    if (days.isPresent()) {
      return sorted(rows, Comparator.comparingDouble(i -> days.get()[i]));
    } else if (labels != null && arePeriods(labels)) {
      return sorted(rows, Comparator.comparing(labels::get));
    }
    TextOrder.refuseSorted(rows);
    doubt(rows)
        .ifPresent(
            doubt ->
                call.warn(
                    "%s takes the rows as they stand, first to last, but %s"
                        .formatted(call.span(), doubt)));
    return CompressedRows.range(rows.size());
  }

  private static boolean arePeriods(List<String> labels) {
    String shape = labels.get(0).replaceAll("\\d", "0");
    return PERIOD.matcher(shape).matches()
        && labels.stream().allMatch(label -> label.replaceAll("\\d", "0").equals(shape));
  }

  private static int[] sorted(Index rows, Comparator<Integer> earlier) {
    rows.repeatedLabel()
        .ifPresent(
            date -> {
              throw fault(
                  "The date %s labels more than one row, but returns need one row for each date, with a column for each asset.",
                  Spelling.quote(date));
            });
    return IntStream.range(0, rows.size()).boxed().sorted(earlier).mapToInt(i -> i).toArray();
  }

  private static Optional<String> doubt(Index rows) {
    List<String> labels = rows.labels();
    if (labels != null && !NUMBER.matcher(labels.get(0)).matches()) {
      return Optional.of(
          "their labels, such as %s, are not read as dates. Check that the earliest comes first, or write them as 2020-01-31."
              .formatted(Spelling.quote(labels.get(0))));
    }
    if (labels != null
        && labels.stream().allMatch(label -> YEAR_FIRST.matcher(label).matches())
        && labels.get(0).compareTo(labels.get(labels.size() - 1)) > 0) {
      return Optional.of(
          "their labels fall from %s. If the latest comes first, reverse them with [::-1]."
              .formatted(labels.get(0)));
    }
    return rows.table().flatMap(table -> unsortedDates(table, rows));
  }

  private static Optional<String> unsortedDates(DataTable table, Index rows) {
    int[] dates =
        IntStream.range(0, table.columns())
            .filter(j -> table.kind(j) == DataTable.Kind.DATE)
            .toArray();
    if (dates.length == 0 || IntStream.of(dates).anyMatch(j -> rises(table.values(j), rows))) {
      return Optional.empty();
    }
    return Optional.of(
        "their column %1$s is not in date order. Label the rows by it, with index(t, %1$s)."
            .formatted(Spelling.quote(table.name(dates[0]))));
  }

  private static boolean rises(double[] days, Index rows) {
    return IntStream.range(1, rows.size())
        .noneMatch(i -> days[rows.rowId(i)] < days[rows.rowId(i - 1)]);
  }
}
