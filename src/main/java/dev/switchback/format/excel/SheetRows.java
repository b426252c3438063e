package dev.switchback.format.excel;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.cell.Numeral;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.excel.SheetCopy.Merge;
import dev.switchback.format.grid.Grid;
import dev.switchback.format.grid.GridRow;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** One pass over a sheet's rows, each as wide as the sheet. A row's number stands for its line. */
final class SheetRows implements Grid.Rows {
  /** How a workbook writes a control character in text. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Stream<Row> stream;
  private final Iterator<Row> rows;
  private final SerialDates dates;
  private final LongPredicate wanted;
  private final GridRow row;
  private final Deque<Merge> merges;

  /** By column, the label of the latest merged cell, and the last row that it covers. */
  private final String[] labels;

  private final int[] labelledTo;
  private int previous;

  SheetRows(Sheet sheet, SheetCopy copy, SerialDates dates, LongPredicate wanted, ReadLimits limits)
      throws IOException {
    this.dates = dates;
    this.wanted = wanted;
    stream = sheet.openStream();
    rows = stream.iterator();
    row = new GridRow(limits);
    merges =
        copy.merges.stream()
            .sorted(Comparator.comparingInt(Merge::firstRow))
            .collect(Collectors.toCollection(ArrayDeque::new));
    labels = new String[copy.width];
    labelledTo = new int[copy.width];
  }

  @Override
  public @Nullable GridRow next() {
    try {
      return advance();
    } catch (RuntimeException e) {
      throw Refusals.ownOr(e, WorkbookFile.damaged());
    }
  }

  private @Nullable GridRow advance() {
    boolean gap = false;
    while (rows.hasNext()) {
      Row cells = rows.next();
      int number = cells.getRowNum();
      gap |= number > previous + 1 && wanted.test(number - 1L);
      previous = number;
      boolean filled = fill(cells);
      if (filled && wanted.test(number)) {
        row.setAfterGap(gap);
        return row;
      }
      gap |= !filled && wanted.test(number);
    }
    return null;
  }

  /** Tells whether the row has a value of its own. */
  private boolean fill(Row cells) {
    int number = cells.getRowNum();
    int inherited = 0;
    row.begin(number);
    for (int j = 0; j < labels.length; j++) {
      if (number <= labelledTo[j]) {
        int before = row.length();
        row.add(labels[j]);
        inherited += row.length() - before;
      } else if (cells.hasCell(j)) {
        add(cells.getCell(j));
      } else {
        row.add("");
      }
    }
    while (!merges.isEmpty() && merges.getFirst().firstRow() <= number) {
      Merge merge = merges.removeFirst();
      int j = merge.column();
      // A merged number may be the group's total, so only labels are repeated.
      if (merge.firstRow() == number && j < labels.length && (!row.isNumber(j) || j == 0)) {
        labels[j] = row.text(j);
        labelledTo[j] = merge.lastRow();
      }
    }
    return row.length() > inherited;
  }

  private void add(Cell cell) {
    Object value = cell.getValue();
    if (cell.getType() == CellType.ERROR) {
      row.addError(cell.getRawValue());
    } else if (value instanceof Boolean truth) {
      row.addNumber(truth ? "1" : "0");
    } else if (value instanceof BigDecimal) {
      double number = JavaDoubleParser.parseDouble(cell.getRawValue());
      String date = dates.text(number, formatId(cell), cell.getDataFormatString());
      if (!Double.isFinite(number)) {
        row.addError("#NUM!");
      } else if (date != null && date.indexOf('-', 1) < 0) {
        row.addTime(date, number);
      } else if (date != null) {
        row.add(date);
      } else {
        row.addNumber(Numeral.plainText(number));
      }
    } else {
      String text = cell.getText();
      row.add(text.contains("_x") ? ESCAPE.matcher(text).replaceAll(SheetRows::unescape) : text);
    }
  }

  private static int formatId(Cell cell) {
    try {
      return Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    } catch (NumberFormatException absent) {
      return 0;
    }
  }

  private static String unescape(MatchResult escape) {
    return Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)));
  }

  @Override
  public void close() {
    stream.close();
  }
}
