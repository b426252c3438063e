package dev.switchback.format.grid;

import dev.switchback.format.ReadOptions;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the table begins in a grid.
 *
 * @param head the header's main line, if there is a header
 * @param first the first line below the header
 * @param header one name for each column, which may be empty
 */
record GridLayout(
    LineShapes shapes, @Nullable Line head, Line first, @Nullable List<String> header) {

  static GridLayout of(List<Line> sample, ReadOptions options, TableBuilder table) {
    if (sample.isEmpty()) {
      throw noRows();
    }
    LineShapes shapes = new LineShapes(sample, MissingValues.of(options), options.skip() != null);
    List<Line> lines = shapes.lines();
    HeaderSearch search = new HeaderSearch(shapes);
    int main = options.skip() == null ? search.top() : 0;
    Line head = lines.get(main);
    Integer count = options.headerRows();
    boolean named =
        options.header() == null ? count != null || search.isHeader(main, table) : options.header();
    HeaderRows rows = named ? HeaderRows.around(shapes, main, options.skip() != null) : null;
    if (rows != null && count != null) {
      rows =
          HeaderRows.given(
              shapes, Math.max(rows.from(), Math.min(main, rows.end() - count)), count);
    }
    int top = rows == null ? main : rows.top();
    int first = rows == null ? main : rows.end();
    if (lines.get(top).number() > sample.get(0).number()) {
      table.warn(
          "The lines above line %s, from %s, were left out as a title. Give 'skip' to say how many lines lie above the table."
              .formatted(lines.get(top).number(), sample.get(0).quoted()));
    }
    while (named
        && first + 1 < lines.size()
        && lines.get(first).isDashes()
        && shapes.required() > 1) {
      table.warn("Line %s was left out as a row of dashes.".formatted(lines.get(first++).number()));
    }
    if (first == lines.size()) {
      throw noRows();
    }
    table.readWith("skip", lines.get(top).number() - 1);
    table.readWith("header", named);
    if (rows == null) {
      return new GridLayout(shapes, null, head, null);
    }
    rows.report(table);
    Line below = lines.get(first);
    if (count == null
        && shapes.below(below).limit(2).count() > 1
        && shapes.below(below).allMatch(other -> shapes.isYears(below, other))) {
      table.warn(
          "Line %s holds years, unlike the rows below, and was read as data. If it belongs to the header, give headerRows=%s."
              .formatted(below.number(), first - top + 1));
    }
    boolean complete =
        shapes.fits(head)
            || (first - top > 1
                && shapes.fits(lines.get(first - 1))
                && !lines.get(first - 1).isDashes());
    if (!complete && head.filledSize() == shapes.width() + 1) {
      table.warn(
          "Line %s has one name more than the rows have fields, so the last, %s, was left out. If another is the spare one, remove it from the file."
              .formatted(head.number(), Spelling.quote(head.cell(shapes.width()))));
      complete = true;
    }
    return new GridLayout(
        shapes, head, below, complete ? rows.names() : withRowNames(shapes, head, table));
  }

  /** R's write.table gives the column of row names no field in the header. */
  private static List<String> withRowNames(LineShapes shapes, Line head, TableBuilder table) {
    if (!HeaderSearch.lacksRowNames(shapes, head)) {
      throw Refusals.invalid(
          "Line %d has %d fields, and the rows below have %d. Give each column one name (in R, write.table needs col.names=NA), and put quotes around cells that hold the delimiter. If the line is a title, give skip=%d.",
          head.number(), head.cells().size(), shapes.width(), head.number());
    }
    table.warn(
        "Line %s has one field fewer than the rows below, so the first column was taken for row names, as R writes them."
            .formatted(head.number()));
    return Stream.concat(Stream.of("rownames"), head.cells().stream()).toList();
  }

  static RuntimeException noRows() {
    return Refusals.invalid(
        "The file has no rows of data. If its one row is data, give header=false. Send a file with curl --data-binary: curl -d removes its line ends.");
  }
}
