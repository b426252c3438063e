package dev.switchback.dataset.registered;

import dev.switchback.format.ReadOptions;
import dev.switchback.format.cell.SummaryLabels;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import dev.switchback.remote.driver.Findings;
import dev.switchback.remote.driver.Survey;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.remote.table.TableFiles;
import java.util.List;
import java.util.Map;

/**
 * Refuses CSV files with lines that an upload would leave out, since Spark reads every line as
 * data.
 */
record CellChecks(List<String> names, TableFiles.Csv csv, int files, ReadOptions options) {

  /** Refuses text that was split or decoded wrongly, before anything is concluded from it. */
  void requireWhole(Survey survey) {
    // Cut at a line end within its last cell, a row still has all its cells. So may the remainder.
    if (!csv.multiLine() && survey.column(csv.columns() - 1).endsInQuote()) {
      throw RemoteFailure.malformed("A quoted cell holds a line end.");
    }
    for (int j = 0; j < csv.columns(); j++) {
      String cell = survey.column(j).garbled();
      if (cell != null && options.encoding() == null) {
        throw RemoteFailure.invalid(
            "The column %s has the cell %s, so not all of the text is %s. Give 'encoding', such as encoding=windows-1252."
                .formatted(Spelling.quote(names.get(j)), Spelling.quote(cell), csv.encoding()));
      }
    }
  }

  void requireOnlyData(Survey survey, TableBuilder report) {
    for (int j = 0; j < csv.columns() && options.totals() == null; j++) {
      checkLabels(Spelling.quote(names.get(j)), survey.column(j), report);
    }
    String word = survey.heading();
    if (word != null) {
      throw RemoteFailure.invalid(
          "A row has no number, and words such as %s in columns of numbers. If it is a header, a row of units or a note, remove it from the files. If it is data, give that cell in 'missing', or its column in 'text'."
              .formatted(Spelling.quote(word)));
    }
  }

  /** A statistic's name that comes more often than once a file is a category. */
  private void checkLabels(String name, Findings found, TableBuilder report) {
    for (Map.Entry<String, Long> label : found.labels().entrySet()) {
      String cell = label.getKey();
      boolean doubtful = SummaryLabels.isTotal(cell) || label.getValue() <= files;
      if (doubtful && SummaryLabels.isSure(cell)) {
        throw RemoteFailure.invalid(
            "The column %s has the cell %s. Remove rows of totals and means from the files, or give totals=false if it is an ordinary value."
                .formatted(name, Spelling.quote(cell)));
      } else if (doubtful) {
        report.warn(
            "The column %s has the cell %s, whose row was kept as data. If it sums up others, remove it from the files, or filter the rows in the problem."
                .formatted(name, Spelling.quote(cell)));
      }
    }
  }
}
