package dev.switchback.format.grid;

import dev.switchback.format.LineRange;
import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.cell.SummaryLabels;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Recognises the totals, means and extremes that spreadsheets carry below their data. */
final class SummaryRows {
  /** The most such rows that are looked for. */
  static final int MOST = 10;

  /** The cells above may have been rounded after they were summed. */
  private static final double TOLERANCE = 1e-3;

  private static final double EXACT = 1e-9;
  private static final int SMALL_COUNT = 20;

  /** The fewest rows that a row without a label is taken to sum up. */
  private static final int PARTS = 3;

  private final ColumnDecoder[] columns;
  private final int[] kept;
  private final @Nullable Boolean given;
  private final TableBuilder table;
  private final double[] sums;
  private final double[] least;
  private final double[] greatest;
  private final int[] counts;
  private final long[] greatestLines;

  /** By text column, the level that is met next for the first time. */
  private final int[] nextLevels;

  private boolean warned;
  private int gaps;
  private long lineAfterGap;
  private long rowsAboveGap;

  SummaryRows(ColumnDecoder[] columns, int[] kept, @Nullable Boolean given, TableBuilder table) {
    this.columns = columns;
    this.kept = kept;
    this.given = given;
    this.table = table;
    sums = new double[columns.length];
    least = new double[columns.length];
    greatest = new double[columns.length];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    counts = new int[columns.length];
    greatestLines = new long[columns.length];
    nextLevels = new int[columns.length];
    warned = Boolean.FALSE.equals(given);
  }

  /** Adds a row that is kept, and warns of the first whose label or figures show a subtotal. */
  void add(GridRow row, double[] values) {
    if (row.afterGap() && table.rows() > 0) {
      gaps++;
      lineAfterGap = row.line();
      rowsAboveGap = table.rows();
    }
    boolean subtotal = !warned && holdsSums(values, sums, 0);
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      if (!Double.isNaN(value)) {
        sums[k] += value;
        counts[k]++;
        least[k] = Math.min(least[k], value);
        if (value > greatest[k]) {
          greatest[k] = value;
          greatestLines[k] = row.line();
        }
      }
      boolean text = columns[k] instanceof ColumnDecoder.Categories;
      // A label among numbers or dates reads as a missing cell.
      if (!warned
          && (text ? value == nextLevels[k] : Double.isNaN(value) && !row.isEmpty(kept[k]))) {
        nextLevels[k]++;
        String cell = row.text(kept[k]);
        if (SummaryLabels.isTotal(cell)) {
          warnOfKept(row, cell);
        }
      }
    }
    if (subtotal && !warned) {
      warnOfKept(row.line(), "holds sums of the rows above");
    }
  }

  /** Warns of a total that stands among its parts, or of a few last rows that are set apart. */
  void finish() {
    double[] others =
        IntStream.range(0, sums.length).mapToDouble(k -> sums[k] - greatest[k]).toArray();
    long below = table.rows() - rowsAboveGap;
    if (!warned && holdsSums(greatest, others, 1)) {
      int column =
          IntStream.range(0, sums.length)
              .filter(k -> isSum(k, greatest[k], others[k], 1))
              .findFirst()
              .orElseThrow();
      warnOfKept(greatestLines[column], "holds sums of the other rows");
    } else if (!warned && gaps == 1 && below <= MOST && PARTS * below <= rowsAboveGap) {
      warnOfKept(lineAfterGap, "follows the table's only empty line");
    }
  }

  /**
   * Whether half of the figures are sums, since the others may be years or rates. One alone must be
   * exact, and have more parts.
   *
   * @param own 1 if the figures have been counted among the rows, or else 0
   */
  private boolean holdsSums(double[] figures, double[] totals, int own) {
    int matches = 0;
    int last = 0;
    for (int k = 0; k < figures.length; k++) {
      if (isSum(k, figures[k], totals[k], own)) {
        matches++;
        last = k;
      }
    }
    if (matches == 0) {
      return false;
    }
    long filled =
        IntStream.range(0, figures.length)
            .filter(
                k ->
                    columns[k] instanceof ColumnDecoder.Numbers
                        && Double.isFinite(figures[k])
                        && figures[k] != 0)
            .count();
    boolean exact =
        Math.abs(figures[last] - totals[last]) <= EXACT * figures[last]
            && counts[last] - own >= 2 * PARTS;
    return 2L * matches >= filled && (matches > 1 || exact);
  }

  /** Sums of both signs, and small counts, meet a cell by chance too often. */
  private boolean isSum(int k, double figure, double total, int own) {
    return near(figure, total)
        && columns[k] instanceof ColumnDecoder.Numbers
        && counts[k] - own >= PARTS
        && least[k] >= 0
        && (own == 1 || figure > greatest[k])
        && (figure >= SMALL_COUNT || figure != Math.rint(figure));
  }

  private void warnOfKept(GridRow row, String label) {
    warnOfKept(row.line(), "is labelled " + Spelling.quote(label));
  }

  private void warnOfKept(long line, String sign) {
    warned = true;
    table.warn(
        "Line %s %s, and was kept as data. If rows like it sum up others, leave them out with 'ignore', or filter the rows in the problem."
            .formatted(line, sign));
  }

  /**
   * Whether the table's last rows are all left out. They are kept unless labels and figures both
   * show that they sum up the rows that were added.
   */
  boolean leavesOut(List<GridRow> rest) {
    GridRow first = rest.get(0);
    if (given != null && (!given || rest.size() == 1)) {
      return given;
    }
    List<String> labels = rest.stream().map(row -> label(row, row.line() > first.line())).toList();
    if (labels.contains("") || table.rows() == 0) {
      if (!warned && !labels.get(0).isEmpty() && table.rows() > 0 && sumsUp(first, labels.get(0))) {
        warnOfKept(first, labels.get(0));
      } else if (rest.size() == 1 && table.rows() > 2 && holdsSumsOrMeans(first)) {
        warned = true;
        table.warn(
            "Line %s equals the sum or the mean of the rows above, and was kept. If it holds totals, give totals=true."
                .formatted(first.line()));
      }
      return false;
    }
    LineRange lines = new LineRange(first.line(), rest.get(rest.size() - 1).line());
    boolean sure = SummaryLabels.isSure(labels.get(0));
    // Max and Min alone may be people.
    if (given != null
        ? sure
        : sumsUp(first, labels.get(0)) && !(rest.size() == 1 && labels.get(0).matches("Max|Min"))) {
      table.warn(
          rest.size() == 1
              ? "Line %s holds the totals of the rows above, and was left out. Give totals=false to keep it."
                  .formatted(lines)
              : "Lines %s sum up the rows above, and were left out. Give totals=false to keep them."
                  .formatted(lines));
      return true;
    } else if (given == null && sure && allEqual(first, k -> sums[k] / 2)) {
      throw Refusals.invalid(
          "Line %d holds half the sum of the rows above, so they seem to include subtotals. Name that line and each subtotal in 'ignore', or give totals=false to keep them all.",
          first.line());
    } else if (given == null && sure) {
      throw Refusals.invalid(
          "Line %d is labelled like a row of totals, but holds no column's sum. Give totals=true to leave it out, or totals=false to keep it.",
          first.line());
    } else if (!warned) {
      warnOfKept(first, labels.get(0));
    }
    return false;
  }

  /**
   * The row's label as a summary, or an empty string. One that the rows above use is a category.
   */
  private String label(GridRow row, boolean later) {
    for (int k = 0; k < kept.length; k++) {
      String cell =
          columns[k] instanceof ColumnDecoder.Numbers && row.mark(kept[k]) != null
              ? ""
              : row.text(kept[k]);
      if ((SummaryLabels.isLabel(cell) || (later && SummaryLabels.mayFollow(cell)))
          && !(columns[k] instanceof ColumnDecoder.Categories text
              && text.levels().values().contains(cell))) {
        return cell;
      }
    }
    return "";
  }

  /** Below a sure label one sum will do, since a row of totals often holds a rate or a mean too. */
  private boolean sumsUp(GridRow row, String label) {
    double[] values = numbers(row);
    if (SummaryLabels.isSure(label)
        && IntStream.range(0, values.length)
            .anyMatch(k -> values[k] != 0 && near(values[k], sums[k]))) {
      return true;
    }
    IntToDoubleFunction statistic =
        label.matches("(?i)min.*")
            ? k -> least[k]
            : label.matches("(?i)max.*") ? k -> greatest[k] : k -> sums[k] / counts[k];
    return table.rows() > 2 && (allEqual(row, k -> sums[k]) || allEqual(row, statistic));
  }

  /** A mean must be close beside its column's range, and one whole number alone may be chance. */
  private boolean holdsSumsOrMeans(GridRow row) {
    double[] values = numbers(row);
    int[] filled = IntStream.range(0, values.length).filter(k -> values[k] != 0).toArray();
    boolean telling =
        filled.length > 1 || IntStream.of(filled).anyMatch(k -> values[k] != Math.rint(values[k]));
    IntPredicate mean =
        k ->
            telling
                && Math.abs(values[k] - sums[k] / counts[k])
                    < (filled.length > 1 ? TOLERANCE : EXACT) * (greatest[k] - least[k]);
    return filled.length > 0
        && IntStream.of(filled).allMatch(k -> near(values[k], sums[k]) || mean.test(k));
  }

  private boolean allEqual(GridRow row, IntToDoubleFunction statistic) {
    double[] values = numbers(row);
    int[] filled = IntStream.range(0, values.length).filter(k -> values[k] != 0).toArray();
    return filled.length > 0
        && IntStream.of(filled).allMatch(k -> near(values[k], statistic.applyAsDouble(k)));
  }

  /** The row's numbers, with 0 for every other cell. Reading changes a row, so it reads a copy. */
  private double[] numbers(GridRow row) {
    GridRow cells = row.copy();
    return IntStream.range(0, kept.length)
        .mapToDouble(
            k -> columns[k] instanceof ColumnDecoder.Numbers ? cells.read(kept[k], columns[k]) : 0)
        .map(value -> Double.isFinite(value) ? value : 0)
        .toArray();
  }

  private static boolean near(double value, double statistic) {
    return Math.abs(value - statistic) <= TOLERANCE * Math.abs(value);
  }
}
