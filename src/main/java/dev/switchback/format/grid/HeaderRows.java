package dev.switchback.format.grid;

import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The lines that name a table's columns, and those between them and the data. */
final class HeaderRows {
  private static final int MOST_ROWS = 4;
  private static final int MOST_DESCRIBING = 15;
  private static final Pattern PERIODS = Pattern.compile("(?i)time([ _]period)?|period|year|date");

  private final LineShapes shapes;
  private final List<Line> lines;
  private final int main;

  /** The header lies in the sample from {@code from} up to {@code to}. */
  private int from;

  private int to;
  private @Nullable Line indexNames;
  private boolean joined;

  private HeaderRows(LineShapes shapes, int main, int count) {
    this.shapes = shapes;
    this.main = main;
    lines = shapes.lines();
    from = main;
    to = Math.min(lines.size(), main + count);
  }

  /** As many rows as the user says, joined. */
  static HeaderRows given(LineShapes shapes, int first, int count) {
    HeaderRows rows = new HeaderRows(shapes, first, count);
    rows.joined = count > 1;
    return rows;
  }

  /**
   * Finds the rows around the main one.
   *
   * @param trusting whether the user placed the header, so that a row below it is data unless the
   *     names need it
   */
  static HeaderRows around(LineShapes shapes, int main, boolean trusting) {
    HeaderRows rows = new HeaderRows(shapes, main, 1);
    while (rows.from > 0 && main - rows.from < MOST_ROWS && rows.spans(rows.from - 1)) {
      rows.from--;
    }
    while (rows.to < rows.lines.size() - 1
        && rows.to - main < MOST_ROWS
        && rows.continues(trusting)) {
      rows.to++;
    }
    if (trusting || !rows.passDescriptions()) {
      rows.takeIndexNames();
    }
    rows.joined = rows.naming().size() > 1 && rows.naming().stream().noneMatch(rows::tellsApart);
    return rows;
  }

  /**
   * Whether the line, which lies just above the header, groups or names columns and is no title.
   */
  private boolean spans(int i) {
    Line line = lines.get(i);
    return !lines.get(i + 1).afterGap()
        && !line.isComment()
        && !line.isDashes()
        && line.cells().size() >= shapes.required() - 1
        && line.filledSize() > shapes.firstUsed() + 1
        && line.filledSize() <= shapes.width();
  }

  private boolean continues(boolean trusting) {
    Line line = lines.get(to);
    if (line.afterGap() || !shapes.fits(line) || line.isDashes()) {
      return false;
    }
    boolean needed = naming().stream().noneMatch(this::tellsApart);
    if (shapes.numbers(line) > 0) {
      return needed && shapes.below(line).allMatch(other -> shapes.isYears(line, other));
    }
    int words = shapes.words(line);
    boolean labelled =
        shapes.used().anyMatch(j -> shapes.isForeign(line, j) && j == shapes.firstUsed());
    boolean named = words > 1 && 2L * words >= shapes.numeric().count() && !shapes.recurs(line);
    boolean distinct = line.filled().stream().distinct().count() > 2;
    boolean valued =
        shapes
            .used()
            .anyMatch(
                j -> shapes.isTyped(j) && !shapes.isForeign(line, j) && shapes.isWord(line, j));
    if (needed) {
      return words > 0 && !valued && !shapes.recurs(line);
    }
    return !trusting
        && (shapes.isUnits(line)
            || (!valued
                && named
                && (labelled || distinct || line.cell(shapes.firstUsed()).isEmpty())));
  }

  /** Passes lines such as "Unit, %" and "Release date, …" that describe each series. */
  private boolean passDescriptions() {
    List<Line> run =
        lines.stream()
            .skip(main + 1L)
            .takeWhile(line -> shapes.numbers(line) == 0 && !shapes.recurs(line))
            .toList();
    long described = run.stream().filter(line -> shapes.words(line) > 0).count();
    if (described > 2 && run.size() <= MOST_DESCRIBING && main + 1 + run.size() < lines.size()) {
      to = Math.max(to, main + 1 + run.size());
      return true;
    }
    return false;
  }

  /**
   * Where the corner cell says what the columns are, the name of the rows' labels has a line of its
   * own: below pandas' headers of several rows, and below Eurostat's "TIME, 2020, 2021".
   */
  private void takeIndexNames() {
    boolean periods =
        PERIODS.matcher(lines.get(main).cell(shapes.firstUsed())).matches()
            && shapes
                .numeric()
                .mapToObj(lines.get(main)::cell)
                .allMatch(cell -> LineShapes.isYear(cell) || ColumnSurvey.isDate(cell))
            && shapes.hasNumbers()
            && !shapes.isTyped(shapes.firstUsed());
    Line line = (to - from > 1 || periods) && to + 1 < lines.size() ? lines.get(to) : null;
    if (line != null
        && shapes.fits(line)
        && line.filledSize() < shapes.required()
        && !line.isDashes()
        && IntStream.range(0, line.filledSize())
            .allMatch(
                j ->
                    shapes.isForeign(line, j)
                        || (!shapes.isTyped(j)
                            && (lines.get(to - 1).cell(j).isEmpty()
                                || isOnlyHeading(line, j, periods))
                            && !shapes.recurs(line)))) {
      indexNames = line;
    }
  }

  /**
   * Whether it lies below a corner that is no name for it, and no later line opens a section as it
   * might.
   */
  private boolean isOnlyHeading(Line line, int column, boolean periods) {
    return (periods || lines.get(from).cell(column).isEmpty())
        && shapes
            .below(line)
            .takeWhile(other -> !other.afterGap() || !periods)
            .allMatch(
                other ->
                    shapes.numbers(other) > 0
                        || (periods && other.filled().size() > line.filled().size()));
  }

  private List<Line> naming() {
    return lines.subList(from, to);
  }

  /** Whether the line alone gives each column of numbers a name of its own. */
  private boolean tellsApart(Line line) {
    List<String> cells =
        shapes.numeric().filter(j -> j > shapes.firstUsed()).mapToObj(line::cell).toList();
    return !cells.contains("") && Set.copyOf(cells).size() == cells.size();
  }

  /** The one line that names the columns, unless several are joined. */
  private Line chosen() {
    Line usual = lines.get(main);
    return tellsApart(usual)
        ? usual
        : naming().stream().filter(this::tellsApart).reduce((upper, lower) -> lower).orElse(usual);
  }

  /** The position in the sample of the first line that is not a title. */
  int top() {
    return joined ? from : lines.indexOf(chosen());
  }

  int from() {
    return from;
  }

  /** The position in the sample of the first line below the header. */
  int end() {
    return indexNames == null ? to : to + 1;
  }

  /** One name for each column, which may be empty. */
  List<String> names() {
    List<List<String>> rows = joined ? spread() : List.of(chosen().cells());
    List<String> names = new ArrayList<>();
    for (int j = 0; j < shapes.width(); j++) {
      int column = j;
      String name =
          rows.stream()
              .map(row -> column < row.size() ? row.get(column) : "")
              .filter(cell -> !cell.isEmpty())
              .distinct()
              .collect(Collectors.joining(" "));
      if (indexNames != null && !indexNames.cell(j).isEmpty()) {
        name = indexNames.cell(j);
      } else if (name.isEmpty() && shapes.used().anyMatch(used -> used == column)) {
        name =
            naming().stream()
                .map(line -> line.cell(column))
                .filter(cell -> !cell.isEmpty())
                .reduce("", (upper, lower) -> lower);
      }
      // NumPy writes its header as a comment.
      names.add(
          j == 0 && chosen().isComment() && name.startsWith("#")
              ? name.substring(1).strip()
              : name);
    }
    return names;
  }

  /** A cell of an upper row also stands over the named columns to its right, within its group. */
  private List<List<String>> spread() {
    List<List<String>> rows = new ArrayList<>();
    BitSet groupStarts = new BitSet();
    groupStarts.set(shapes.firstUsed() + 1);
    for (int i = from; i < to; i++) {
      List<String> row = new ArrayList<>();
      for (int j = 0; j < shapes.width(); j++) {
        int column = j;
        String cell = lines.get(i).cell(j);
        boolean namedBelow =
            lines.subList(i + 1, to).stream().anyMatch(line -> !line.cell(column).isEmpty());
        if (!cell.isEmpty()) {
          groupStarts.set(j);
        }
        row.add(j > 0 && namedBelow && !groupStarts.get(j) ? row.get(j - 1) : cell);
      }
      rows.add(row);
    }
    return rows;
  }

  /** Says what became of the header's lines, if it has several. */
  void report(TableBuilder table) {
    long first = lines.get(top()).number();
    long last = lines.get(end() - 1).number();
    int count = end() - top();
    if (joined) {
      table.readWith("headerRows", to - from);
      table.warn(
          "Lines %s to %s were joined into one header, with names such as %s. Give 'skip' and 'headerRows' to place the header yourself."
              .formatted(first, last, Spelling.quote(names().get(shapes.required() - 1))));
    } else if (count == 2 && shapes.isUnits(lines.get(end() - 1))) {
      table.warn(
          "Line %s was left out as a row of units. Give skip=%s to keep it."
              .formatted(last, first - 1));
    } else if (count > 1) {
      table.warn(
          "The names come from line %s, and the lines below it up to line %s were left out as more of the header. Give 'skip' and 'headerRows' to place the header yourself."
              .formatted(first, last));
    }
  }
}
