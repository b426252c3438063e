package dev.switchback.format.grid;

import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises the row of totals that spreadsheets carry below their data. */
final class TotalsRow {
  private static final String SUM =
      "(grand |sub-?)?total(s|e|es)?|sum(me|a)?|gesamt(summe|ergebnis)?|insgesamt|totaal|somme|итого|всего|合计|总计|合計|합계";
  private static final Pattern LABEL = Pattern.compile("(?iu)(" + SUM + "|average|mean):?");

  /** Also "North total" and "Total north", but not "average", which is a common category. */
  private static final Pattern INNER_LABEL =
      Pattern.compile("(?iu)(" + SUM + "):?|.* (sub)?total|(sub)?total[ ,].*");

  /** The cells above may have been rounded after they were summed. */
  private static final double TOLERANCE = 1e-3;

  private final ColumnDecoder[] columns;
  private final int[] kept;
  private final @Nullable Boolean given;
  private final TableBuilder table;
  private final double[] sums;

  /** By text column, the level that is met next for the first time. */
  private final int[] nextLevels;

  private boolean warned;

  TotalsRow(ColumnDecoder[] columns, int[] kept, @Nullable Boolean given, TableBuilder table) {
    this.columns = columns;
    this.kept = kept;
    this.given = given;
    this.table = table;
    sums = new double[columns.length];
    nextLevels = new int[columns.length];
    warned = Boolean.FALSE.equals(given);
  }

  static boolean isLabel(String cell) {
    return LABEL.matcher(cell).matches();
  }

  /** Adds a row that is kept, and warns of the first that is labelled as a subtotal. */
  void add(GridRow row, double[] values) {
    for (int k = 0; k < values.length; k++) {
      sums[k] += Double.isNaN(values[k]) ? 0 : values[k];
      if (values[k] == nextLevels[k] && !warned && columns[k] instanceof ColumnDecoder.Categories) {
        nextLevels[k]++;
        warned = INNER_LABEL.matcher(row.text(kept[k])).matches();
        if (warned) {
          table.warn(
              "Line %s is labelled %s, and was kept as data. If rows like it sum others, leave them out with 'ignore', or filter the rows in the problem."
                  .formatted(row.line(), Spelling.quote(row.text(kept[k]))));
        }
      }
    }
  }

  /** Whether the table's last row is left out. It is kept unless a label and a sum both show it. */
  boolean leavesOut(GridRow last) {
    if (given != null) {
      return given;
    }
    int numbers = 0;
    int matches = 0;
    boolean labelled = false;
    GridRow cells = last.copy();
    for (int k = 0; k < kept.length; k++) {
      String cell = last.text(kept[k]);
      double value =
          columns[k] instanceof ColumnDecoder.Numbers ? cells.read(kept[k], columns[k]) : 0;
      if (Double.isFinite(value) && value != 0) {
        numbers++;
        matches += Math.abs(value - sums[k]) <= TOLERANCE * Math.abs(value) ? 1 : 0;
      }
      // A label that the rows above use too is a category.
      labelled |=
          isLabel(cell)
              && !(columns[k] instanceof ColumnDecoder.Categories text
                  && text.levels().values().contains(cell));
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
