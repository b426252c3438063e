package dev.switchback.format.csv;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises the row of totals that spreadsheets carry below their data. */
final class TotalsRow {
  private static final Pattern LABEL =
      Pattern.compile(
          "(?iu)((grand |sub)?total(s|e|es)?|sum(me|a)?|gesamt(summe|ergebnis)?|insgesamt|totaal|somme|итого|всего|合计|总计|合計|합계|average|mean):?");

  /** The cells above may have been rounded after they were summed. */
  private static final double TOLERANCE = 1e-3;

  private final double[] sums;

  private final CsvColumn[] columns;

  TotalsRow(CsvColumn[] columns) {
    this.columns = columns;
    sums = new double[columns.length];
  }

  void add(double[] row) {
    for (int j = 0; j < row.length; j++) {
      sums[j] += Double.isNaN(row[j]) ? 0 : row[j];
    }
  }

  /** Whether the file's last row is left out. It is kept unless a label and a sum both show it. */
  boolean leavesOut(CsvRow last, int[] kept, @Nullable Boolean given, TableBuilder table) {
    if (given != null) {
      return given;
    }
    int numbers = 0;
    int matches = 0;
    boolean labelled = false;
    for (int k = 0; k < kept.length; k++) {
      String cell = last.text(kept[k]);
      double value = columns[k] instanceof CsvColumn.Numbers column ? column.read(cell) : 0;
      if (Double.isFinite(value) && value != 0) {
        numbers++;
        matches += Math.abs(value - sums[k]) <= TOLERANCE * Math.abs(value) ? 1 : 0;
      }
      // A label that the rows above use too is a category.
      labelled |=
          LABEL.matcher(cell).matches()
              && !(columns[k] instanceof CsvColumn.Levels column && column.levels().contains(cell));
    }
    long line = last.line();
    if (labelled && matches > 0) {
      table.warn(
          "Line %s holds the totals of the rows above, and was left out. Give totals=false to keep it."
              .formatted(line));
      return true;
    } else if (labelled && table.rows() > 0) {
      throw Refusals.invalid(
          "Line %d is labelled like a row of totals, but holds no column's sum. Give totals=true to leave it out, or totals=false to keep it.",
          line);
    } else if (matches > 0 && matches == numbers && table.rows() > 2) {
      table.warn(
          "Line %s equals the sum of the rows above, and was kept. If it holds totals, give totals=true."
              .formatted(line));
    }
    return false;
  }
}
