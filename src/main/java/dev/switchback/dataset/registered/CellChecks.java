package dev.switchback.dataset.registered;

import dev.switchback.format.ReadOptions;
import dev.switchback.problem.Spelling;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.remote.table.Survey;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.table.DataTable;
import dev.switchback.table.DecimalMark;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a table whose cells do not bear out what the start of its first file suggested.
 *
 * @param csv null for Parquet
 */
record CellChecks(
    List<TableColumn> columns, Survey survey, TableFiles.@Nullable Csv csv, ReadOptions options) {
  private static final Pattern TOTALS = Pattern.compile("(?i)(grand |sub)?totals?:?");

  void run() {
    // Cut at a line end within its last cell, a row still has all its cells. So may the remainder.
    if (csv != null && !csv.multiLine() && survey.column(csv.columns() - 1).endsInQuote()) {
      throw RemoteFailure.malformed("A quoted cell holds a line end.");
    }
    for (int j = 0; j < columns.size(); j++) {
      Survey.Findings found = survey.column(j);
      String name = Spelling.quote(columns.get(j).name());
      requireReadable(name, columns.get(j).kind(), found.unreadable());
      if (csv != null && j < csv.columns()) {
        requireDecoded(name, found, csv);
        requireSettledMark(name, found, csv);
        requireNoTotals(name, found);
      }
    }
  }

  private static void requireReadable(String name, DataTable.Kind kind, @Nullable String cell) {
    if (cell == null) {
      return;
    }
    String rule =
        kind == DataTable.Kind.DATE
            ? "dates, written as in 2020-01-31"
            : "plain numbers, with the decimal mark that 'decimal' sets";
    throw RemoteFailure.invalid(
        "The column %s holds %s, but one cell reads %s. Give the column in 'text', or that cell in 'missing', or correct the files."
            .formatted(name, rule, Spelling.quote(cell)));
  }

  private void requireDecoded(String name, Survey.Findings found, TableFiles.Csv layout) {
    String cell = found.garbled();
    if (cell != null && options.encoding() == null) {
      throw RemoteFailure.invalid(
          "The column %s has the cell %s, so not all of the text is %s. Give 'encoding', such as encoding=windows-1252."
              .formatted(name, Spelling.quote(cell), layout.encoding()));
    }
  }

  /** A mark is taken for thousands only if the column itself shows the other one as decimal. */
  private void requireSettledMark(String name, Survey.Findings found, TableFiles.Csv layout) {
    boolean comma = layout.decimalComma();
    DecimalMark sure = comma ? DecimalMark.COMMA : DecimalMark.POINT;
    String doubtful =
        found.spelt(comma ? DecimalMark.POINT_OR_THOUSANDS : DecimalMark.COMMA_OR_THOUSANDS);
    if (doubtful == null
        && layout.delimiter() == ';'
        && IntStream.range(0, layout.columns())
            .allMatch(j -> survey.column(j).spelt(sure) == null)) {
      doubtful =
          found.spelt(comma ? DecimalMark.COMMA_OR_THOUSANDS : DecimalMark.POINT_OR_THOUSANDS);
    }
    if (doubtful != null && found.spelt(sure) == null && options.decimalComma() == null) {
      throw RemoteFailure.invalid(
          "%s in the column %s may have a decimal mark or a thousands separator. Give decimal=point or decimal=comma."
              .formatted(Spelling.quote(doubtful), name));
    }
  }

  private void requireNoTotals(String name, Survey.Findings found) {
    if (options.totals() == null && found.levels().stream().anyMatch(TOTALS.asMatchPredicate())) {
      throw RemoteFailure.invalid(
          "The column %s has a cell such as \"Total\". Remove rows of totals from the files, or give totals=false if it is an ordinary value."
              .formatted(name));
    }
  }
}
