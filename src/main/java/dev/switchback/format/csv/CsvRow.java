package dev.switchback.format.csv;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.RecordType;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.Table;
import dev.switchback.format.cell.DecimalMark;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The record that the parser is on, with its cells trimmed. A plain number makes no String. */
final class CsvRow extends CsvCallbackHandler<CsvRow> {
  private final boolean runsOfSpaces;
  private final ReadLimits limits;
  private final long linesAbove;
  private char[] chars = new char[1 << 10];

  /** Cell j runs from ends[j] to ends[j + 1]. */
  private int[] ends = new int[1 << 6];

  private int size;
  private long line;

  CsvRow(boolean runsOfSpaces, ReadLimits limits, long linesAbove) {
    this.runsOfSpaces = runsOfSpaces;
    this.limits = limits;
    this.linesAbove = linesAbove;
  }

  long line() {
    return line;
  }

  int size() {
    return size;
  }

  /** The number of cells without the empty ones at the end. */
  int filledSize() {
    int filled = size;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  int length() {
    return ends[size];
  }

  boolean isEmpty(int j) {
    return j >= size || ends[j] == ends[j + 1];
  }

  boolean startsWith(char c) {
    return !isEmpty(0) && chars[0] == c;
  }

  String text(int j) {
    return isEmpty(j) ? "" : Table.tidy(new String(chars, ends[j], ends[j + 1] - ends[j]));
  }

  List<String> texts() {
    return IntStream.range(0, size).mapToObj(this::text).toList();
  }

  /** Null unless the cell is a plain number. */
  @Nullable DecimalMark mark(int j) {
    return j < size ? DecimalMark.of(chars, ends[j], ends[j + 1]) : null;
  }

  double value(int j, DecimalMark mark, boolean decimalComma) {
    return mark.value(chars, ends[j], ends[j + 1], decimalComma);
  }

  @Override
  protected void beginRecord(long startingLine) {
    line = linesAbove + startingLine;
    size = 0;
  }

  @Override
  protected void addField(char[] buffer, int offset, int length, boolean quoted) {
    int from = offset;
    int to = offset + length;
    while (from < to && LineReader.isSpace(buffer[from])) {
      from++;
    }
    while (from < to && LineReader.isSpace(buffer[to - 1])) {
      to--;
    }
    if (runsOfSpaces && from == to && !quoted) {
      return;
    }
    int end = ends[size] + to - from;
    if (end > chars.length || size + 1 == ends.length) {
      grow(end);
    }
    System.arraycopy(buffer, from, chars, ends[size], to - from);
    ends[++size] = end;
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

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return size;
  }

  @Override
  protected void setComment(char[] buffer, int offset, int length) {
    addField(buffer, offset, length, false);
  }

  @Override
  protected void setEmpty() {
    size = 0;
  }

  @Override
  protected CsvRow buildRecord() {
    return this;
  }
}
