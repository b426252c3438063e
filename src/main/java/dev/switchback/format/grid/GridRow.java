package dev.switchback.format.grid;

import dev.switchback.format.ReadLimits;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import dev.switchback.table.DecimalMark;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The row that a pass is on, with its cells trimmed. A plain number makes no String. */
public final class GridRow {
  private final ReadLimits limits;
  private char[] chars = new char[1 << 10];

  /** Cell j runs from ends[j] to ends[j + 1]. */
  private int[] ends = new int[1 << 6];

  /** The cells that the file stores as numbers. Their text has a decimal point. */
  private final BitSet typed = new BitSet();

  /** The cells that hold a spreadsheet's error. */
  private final BitSet errors = new BitSet();

  /** By cell, the days that a workbook stores for a time or a duration. */
  private final Map<Integer, Double> times = new HashMap<>();

  private int size;
  private long line;
  private boolean afterGap;

  public GridRow(ReadLimits limits) {
    this.limits = limits;
  }

  /** Empties the row for the cells of another line. */
  public void begin(long number) {
    line = number;
    size = 0;
    typed.clear();
    errors.clear();
    times.clear();
  }

  public void setAfterGap(boolean emptyLineAbove) {
    afterGap = emptyLineAbove;
  }

  public void add(char[] buffer, int offset, int length) {
    int from = offset;
    int to = offset + length;
    while (from < to && LineReader.isSpace(buffer[from])) {
      from++;
    }
    while (from < to && LineReader.isSpace(buffer[to - 1])) {
      to--;
    }
    int end = ends[size] + to - from;
    if (end > chars.length || size + 1 == ends.length) {
      grow(end);
    }
    System.arraycopy(buffer, from, chars, ends[size], to - from);
    ends[++size] = end;
  }

  public void add(String cell) {
    add(cell.toCharArray(), 0, cell.length());
  }

  /** Adds a cell that the file stores as a number, so that no decimal mark is in doubt. */
  public void addNumber(String digits) {
    typed.set(size);
    add(digits);
  }

  /** Adds a cell that has no value, whatever it reads. */
  public void addError(String text) {
    errors.set(size);
    add(text);
  }

  /** Adds a time or a duration, which is so many days if the user asks for numbers. */
  public void addTime(String text, double days) {
    times.put(size, days);
    add(text);
  }

  /** Takes back the latest cell if it is empty. */
  public void dropIfEmpty() {
    size -= isEmpty(size - 1) ? 1 : 0;
  }

  private void grow(int end) {
    if (end > TextFile.LONGEST_LINE) {
      throw LineReader.tooLong(line);
    }
    // One more is allowed, for a delimiter at the end of the line.
    limits.checkColumns(size);
    chars = Arrays.copyOf(chars, Math.max(chars.length, Math.min(2 * end, TextFile.LONGEST_LINE)));
    ends = Arrays.copyOf(ends, Math.max(ends.length, 2 * (size + 1)));
  }

  GridRow copy() {
    GridRow copy = new GridRow(limits);
    copy.chars = Arrays.copyOf(chars, length());
    copy.ends = Arrays.copyOf(ends, size + 2);
    copy.typed.or(typed);
    copy.errors.or(errors);
    copy.times.putAll(times);
    copy.size = size;
    copy.line = line;
    copy.afterGap = afterGap;
    return copy;
  }

  Line toLine() {
    return new Line(
        line,
        IntStream.range(0, size).mapToObj(j -> errors.get(j) ? "#N/A" : text(j)).toList(),
        afterGap);
  }

  public long line() {
    return line;
  }

  boolean afterGap() {
    return afterGap;
  }

  public int size() {
    return size;
  }

  /** The number of cells without the empty ones at the end. */
  public int filledSize() {
    int filled = size;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  /** The number of characters in all cells. */
  public int length() {
    return ends[size];
  }

  /** Whether the file stores the cell as a number. */
  public boolean isNumber(int j) {
    return typed.get(j);
  }

  boolean isEmpty(int j) {
    return j >= size || ends[j] == ends[j + 1];
  }

  public boolean startsWith(char c) {
    return !isEmpty(0) && chars[0] == c;
  }

  public String text(int j) {
    return isEmpty(j) ? "" : Table.tidy(new String(chars, ends[j], ends[j + 1] - ends[j]));
  }

  /** Null unless the cell is a plain number. */
  @Nullable DecimalMark mark(int j) {
    if (typed.get(j)) {
      return DecimalMark.NONE;
    }
    return j < size ? DecimalMark.of(chars, ends[j], ends[j + 1]) : null;
  }

  public void survey(int j, ColumnSurvey survey, MissingValues missing) {
    DecimalMark mark = mark(j);
    if (mark != null && (survey.takesPlain(mark) || (typed.get(j) && !missing.test(text(j))))) {
      boolean whole = survey.needsValue() && mark == DecimalMark.NONE;
      if (whole
          && chars[ends[j]] == '0'
          && survey.padded().isEmpty()
          && ends[j + 1] - ends[j] > 2
          && text(j).matches("0+[1-9]\\d*")) {
        survey.addPadded(text(j));
      }
      survey.addPlain(mark, whole ? value(j, mark, false) : Double.NaN, ends[j + 1] - ends[j]);
    } else if (errors.get(j)) {
      survey.addError();
    } else {
      survey.add(text(j), line);
    }
  }

  public double read(int j, ColumnDecoder decoder) {
    if (decoder instanceof ColumnDecoder.Numbers numbers) {
      boolean plain = numbers.takesPlain() || (typed.get(j) && !numbers.missing().test(text(j)));
      DecimalMark mark = plain ? mark(j) : null;
      if (mark != null) {
        double value = value(j, mark, numbers.decimalComma());
        return Double.isFinite(value) ? numbers.missing().filter(value) : Double.NaN;
      } else if (numbers.asked() && times.containsKey(j)) {
        return times.get(j);
      }
    }
    return errors.get(j) ? Double.NaN : decoder.read(text(j));
  }

  private double value(int j, DecimalMark mark, boolean decimalComma) {
    return mark.value(chars, ends[j], ends[j + 1], decimalComma);
  }
}
