package dev.switchback.format.csv;

import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.csv.CsvSample.Line;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the table lies in a file.
 *
 * @param firstLine the line of the first row of data
 * @param width the most cells that a row may fill
 * @param required the fewest fields that a row may have
 * @param header one name a column, which may be empty
 */
record CsvLayout(
    char delimiter, long firstLine, int width, int required, @Nullable List<String> header) {

  static CsvLayout of(CsvSample sample, ReadOptions options, TableBuilder table) {
    List<Line> lines = sample.lines();
    if (lines.isEmpty()) {
      throw noRows();
    }
    HeaderSearch search = new HeaderSearch(sample, MissingValues.of(options));
    int top = options.skip() == null ? search.top() : 0;
    Line head = lines.get(top);
    boolean named = options.header() == null ? search.isHeader(head, table) : options.header();
    if (top > 0) {
      table.warn(
          "The lines above line %s, from %s, were left out as a title. Give 'skip' to say how many lines lie above the table."
              .formatted(
                  head.number(), Spelling.quote(String.join(" ", lines.get(0).cells()).strip())));
    }
    int first = named ? top + 1 : top;
    if (named
        && options.skip() == null
        && first < lines.size()
        && search.isUnits(lines.get(first))) {
      table.warn(
          "Line %s was left out as a row of units. Give skip=%s to keep it."
              .formatted(lines.get(first++).number(), head.number() - 1));
    }
    if (first == lines.size()) {
      throw noRows();
    }
    if (named && !search.fits(head)) {
      throw Refusals.invalid(
          "Line %d has %d fields, and the rows below have %d. Give each column a name (in R, write.table needs col.names=NA), and put quotes around cells that hold the delimiter. If the line is a title, give skip=%d.",
          head.number(), head.cells().size(), sample.width(), head.number());
    }
    table.readWith("skip", head.number() - 1);
    table.readWith("header", named);
    List<String> header = named ? names(head, sample.width()) : null;
    return new CsvLayout(
        sample.delimiter(), lines.get(first).number(), sample.width(), search.required(), header);
  }

  static RuntimeException noRows() {
    return Refusals.invalid(
        "The file has no rows of data. If its one row is data, give header=false. Send a file with curl --data-binary: curl -d removes its line ends.");
  }

  /** NumPy writes its header as a comment. */
  private static List<String> names(Line head, int width) {
    return IntStream.range(0, width)
        .mapToObj(
            j -> j == 0 && head.isComment() ? head.cell(0).substring(1).strip() : head.cell(j))
        .toList();
  }

  /** The names of the columns that are kept: none empty and no two alike. */
  List<String> names(int[] kept, TableBuilder table) {
    List<String> names = new ArrayList<>();
    Set<String> taken = new HashSet<>(header == null ? List.of() : header);
    Set<String> seen = new HashSet<>();
    for (int j : kept) {
      String given = header == null ? "" : header.get(j);
      String name = given;
      if (given.isEmpty() || !seen.add(given)) {
        name = given.isEmpty() ? Table.defaultName(names.size()) : given + "_" + names.size();
        while (!taken.add(name)) {
          name += "_";
        }
      }
      if (header != null && !name.equals(given)) {
        table.warn(
            "Column %s has %s, and is called %s. If it only numbers the rows, leave it out of a matrix with 'except'."
                .formatted(
                    names.size(),
                    given.isEmpty() ? "no name" : "the name of an earlier one",
                    Spelling.quote(name)));
      }
      names.add(name);
    }
    return names;
  }

  /** Whether the record is a row of data rather than a comment. Refuses one that is neither. */
  boolean holdsData(CsvRow row) {
    boolean fits = row.size() >= required && row.filledSize() <= width;
    if (row.startsWith('#')
        && row.size() != width
        && (row.size() == 1 || row.text(0).matches("(?s)#+( .*)?"))) {
      return false;
    }
    if (!fits) {
      throw Refusals.invalid(
          "Line %d, which begins %s, has %d fields, and the table has %d. Fix the line, with quotes around cells that hold the delimiter, or leave it out with ignore=%d. If the fields are split wrongly, give 'delimiter'.",
          row.line(), Spelling.quote(row.text(0)), row.size(), width, row.line());
    }
    return true;
  }
}
