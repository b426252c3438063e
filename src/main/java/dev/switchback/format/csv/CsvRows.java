package dev.switchback.format.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.grid.Grid;
import dev.switchback.format.grid.GridRow;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** One pass over a file's records, without the empty ones and those that the user leaves out. */
final class CsvRows implements Grid.Rows {
  /** FastCSV lets an open quote swallow the rest of a file. Then this last line goes missing. */
  private static final char END = '\uFFFF';

  private final GridRow row;
  private final Iterator<GridRow> records;
  private final ReadOptions options;
  private long latestLine;

  CsvRows(TextFile text, char delimiter, long skip, ReadOptions options, ReadLimits limits)
      throws IOException {
    this.options = options;
    row = new GridRow(limits);
    records =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .trimWhitespacesAroundQuotes(true)
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .maxBufferSize(TextFile.LONGEST_LINE)
            .build(
                new CsvRowHandler(row, delimiter == ' ', skip),
                new Ended(below(text, skip), delimiter == ' '))
            .iterator();
  }

  @Override
  public @Nullable GridRow next() throws IOException {
    boolean gap = false;
    while (advance()) {
      if (row.startsWith(END) && row.length() == 1 && !advance()) {
        return null;
      }
      latestLine = row.line();
      boolean fence =
          row.startsWith('`') && row.filledSize() == 1 && LineReader.isFence(row.text(0));
      if (row.length() > 0 && !fence && !options.ignores(row.line())) {
        row.setAfterGap(gap);
        return row;
      }
      gap |= row.length() == 0 && !options.ignores(row.line());
    }
    throw Refusals.invalid(
        "Line %d: a quote opens and is never closed. Close it; inside quotes, write a quote twice.",
        latestLine);
  }

  private boolean advance() throws IOException {
    try {
      return records.hasNext() && records.next() != null;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      throw explained(e);
    }
  }

  /** The parser wraps whatever is thrown beneath it. */
  private RuntimeException explained(CsvParseException wrapped) {
    Throwable cause = wrapped.getCause() == null ? wrapped : wrapped.getCause();
    if (cause instanceof RuntimeException other && !(other instanceof CsvParseException)) {
      return other;
    } else if (String.valueOf(cause.getMessage()).contains("buffer size")) {
      return LineReader.tooLong(row.line());
    }
    return Refusals.invalid(
        "Line %d: text follows a closing quote. Inside quotes, write a quote twice. If the line is above the table, give 'skip'; if the fields are split wrongly, 'delimiter'.",
        row.line());
  }

  /** Lines that are skipped need not be CSV, so they never reach the parser. */
  private static Reader below(TextFile text, long skip) throws IOException {
    BufferedReader reader = new BufferedReader(text.open());
    int previous = 0;
    for (long lines = 0; lines < skip && previous >= 0; ) {
      int c = reader.read();
      lines += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
      previous = c;
    }
    reader.mark(1);
    if (previous == '\r' && reader.read() != '\n') {
      reader.reset();
    }
    return reader;
  }

  /** The text and then the last line. */
  private static final class Ended extends Reader {
    private final Reader text;
    private final Reader lastLine = new StringReader("\n" + END);
    private final boolean tabsAsSpaces;

    Ended(Reader text, boolean tabsAsSpaces) {
      this.text = text;
      this.tabsAsSpaces = tabsAsSpaces;
    }

    @Override
    public int read(char[] into, int from, int length) throws IOException {
      int count = text.read(into, from, length);
      for (int i = from; tabsAsSpaces && i < from + count; i++) {
        into[i] = into[i] == '\t' ? ' ' : into[i];
      }
      return count < 0 ? lastLine.read(into, from, length) : count;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
