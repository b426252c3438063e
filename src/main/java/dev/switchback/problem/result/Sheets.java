package dev.switchback.problem.result;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/**
 * Streams tables into a workbook within Excel's limits. Its first sheet says where they were met.
 */
final class Sheets {
  static final int MOST_COLUMNS = Worksheet.MAX_COLS;

  private static final int MOST_CHARACTERS = 32_767;
  private static final int MOST_NAME_CHARACTERS = 31;
  private static final int CELLS_PER_FLUSH = 20_000;

  /** What XML cannot carry, and an underscore that would itself be read as an escape. */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\x00-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF]|_(?=x\\p{XDigit}{4}_)");

  /** A source of rows, the header first. */
  interface Table {
    void rows(Consumer<List<Object>> rows);
  }

  private final Workbook workbook;
  private final Worksheet first;
  private final Set<String> notes = new LinkedHashSet<>();

  /** In lower case, as Excel compares them. It keeps "History" for itself. */
  private final Set<String> taken = new HashSet<>(Set.of("history"));

  Sheets(OutputStream out, String firstName, String... reserved) {
    workbook = new Workbook(out, "Switchback", null);
    first = workbook.newWorksheet(freeName(firstName));
    List.of(reserved).forEach(this::freeName);
  }

  /** Adds a table under a user's name, or the nearest to it that a sheet can have. */
  void add(String name, Table table) {
    String free = freeName(name);
    if (!free.equals(name)) {
      notes.add("%s is on the sheet %s.".formatted(name, free));
    }
    addReserved(free, table);
  }

  void addReserved(String name, Table table) {
    Filling filling = new Filling(name);
    table.rows(filling::add);
    filling.flush(true);
  }

  /** Writes the first sheet, with the notes below these rows, and ends the workbook. */
  void finish(List<List<Object>> rows) throws IOException {
    int row = 0;
    for (List<Object> cells : rows) {
      write(first, row++, cells);
    }
    for (String note : List.copyOf(notes)) {
      write(first, row++, List.of("Note", note));
    }
    first.range(0, 0, row - 1, 0).style().bold().set();
    first.range(0, 1, row - 1, 1).style().horizontalAlignment("left").wrapText(true).set();
    first.width(0, 28);
    first.width(1, 90);
    workbook.finish();
  }

  private String freeName(String wanted) {
    String stem = wanted.replaceAll("[^\\p{L}\\p{M}\\p{N}_ ()&&[\\x00-\\uFFFF]]", "_");
    for (int k = 1; ; k++) {
      String suffix = k == 1 ? "" : " (" + k + ")";
      String name = cut(stem, MOST_NAME_CHARACTERS - suffix.length()) + suffix;
      if (taken.add(name.toLowerCase(Locale.ROOT))) {
        return name;
      }
    }
  }

  /** Text goes into text cells, which no spreadsheet runs as a formula. */
  private void write(Worksheet sheet, int row, List<Object> cells) {
    for (int column = 0; column < cells.size(); column++) {
      Object cell = cells.get(column);
      if (cell instanceof Number number) {
        sheet.value(row, column, number);
      } else if (cell instanceof Boolean flag) {
        sheet.value(row, column, flag);
      } else if (cell instanceof String text && !text.isEmpty()) {
        write(sheet, row, column, text);
      }
    }
  }

  private void write(Worksheet sheet, int row, int column, String text) {
    if (text.length() > MOST_CHARACTERS) {
      notes.add(
          "A text on the sheet %s was cut to the 32,767 characters that a cell holds."
              .formatted(sheet.getName()));
    }
    String safe =
        UNSAFE
            .matcher(cut(text, MOST_CHARACTERS))
            .replaceAll(found -> "_x%04X_".formatted((int) found.group().charAt(0)));
    // Inline text takes no memory once flushed, but only shared text keeps its outer spaces.
    if (safe.equals(safe.strip())) {
      sheet.inlineString(row, column, safe);
    } else {
      sheet.value(row, column, safe);
    }
  }

  private static String cut(String text, int length) {
    return text.substring(0, Math.min(text.length(), length));
  }

  /** One table on its way into a sheet, and into further ones if it is too long. */
  private final class Filling {
    private final String name;
    private final List<Object> header = new ArrayList<>();
    private Worksheet sheet;
    private int row;
    private int unflushed;

    Filling(String name) {
      this.name = name;
      sheet = workbook.newWorksheet(name);
    }

    void add(List<Object> cells) {
      if (header.isEmpty()) {
        header.addAll(cells);
        writeHeader();
        return;
      }
      if (row == Worksheet.MAX_ROWS) {
        flush(true);
        sheet = workbook.newWorksheet(freeName(name));
        notes.add(
            "%s has more than the 1,048,576 rows that a sheet holds. It goes on in the sheet %s."
                .formatted(name, sheet.getName()));
        writeHeader();
      }
      write(sheet, row++, cells);
      unflushed += cells.size();
      if (unflushed >= CELLS_PER_FLUSH) {
        flush(false);
      }
    }

    private void writeHeader() {
      write(sheet, 0, header);
      sheet.range(0, 0, 0, header.size() - 1).style().bold().set();
      sheet.freezePane(0, 1);
      row = 1;
    }

    void flush(boolean last) {
      try {
        if (last) {
          sheet.finish();
        } else {
          sheet.flush();
        }
        unflushed = 0;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
