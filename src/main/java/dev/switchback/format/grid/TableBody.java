package dev.switchback.format.grid;

import dev.switchback.format.LineRange;
import dev.switchback.format.cell.Numeral;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the rows of data from the lines below a header. A line that may begin the notes is held
 * back, with those after it, until a row of data, a second table or the end shows what they are.
 */
final class TableBody {
  private static final Pattern LABELLED_NOTE =
      Pattern.compile(
          "(?iu)((foot ?|end)?notes?|(data )?sources?|quellen?|fuentes?|fonte|bron|anmerkung(en)?|notas?)\\s*(\\d\\s*)?:|©|copyright\\b");
  private static final Pattern MARKED_NOTE =
      Pattern.compile(
          "(?iu)[*†‡¹²³]|[\\[(]\\w{1,8}[\\])]|\\w{1,2}[).]? \\p{L}+ \\p{L}|(foot)?notes?\\b|sources?\\b|[-_=]{3}|(last )?(updated|modified)|data (from|extracted)|end\\b");
  private static final int PROSE_WORDS = 4;
  private static final int MOST_HELD = 2000;
  private static final int MOST_HELD_CHARS = 1 << 21;

  private final GridLayout layout;
  private final LineShapes shapes;
  private final TableBuilder table;
  private final Consumer<GridRow> data;
  private final int labelColumn;
  private final int longestLabel;
  private final int headLength;
  private final List<GridRow> held = new ArrayList<>();
  private final Set<Long> leftOut = new HashSet<>();
  private long heldChars;
  private long lastLine;
  private long rows;
  private boolean gaps;
  private boolean warnedOfRemarks;

  TableBody(GridLayout layout, TableBuilder table, Consumer<GridRow> data) {
    this.layout = layout;
    this.table = table;
    this.data = data;
    shapes = layout.shapes();
    labelColumn = shapes.firstUsed();
    longestLabel =
        shapes
            .below(layout.first())
            .filter(line -> shapes.numbers(line) > 0 || line.filled().size() > 2)
            .mapToInt(line -> line.cell(labelColumn).length())
            .max()
            .orElse(layout.first().cell(labelColumn).length());
    Line head = layout.head();
    headLength = head == null ? -1 : head.cells().stream().mapToInt(String::length).sum();
  }

  /** Passes the rows of data on. */
  void read(Grid.Rows lines) throws IOException {
    for (GridRow row = lines.next(); row != null; row = lines.next()) {
      if (isComment(row)) {
        continue;
      }
      if (held.isEmpty() && (rows == 0 || isOrdinary(row))) {
        take(row);
      } else if (!weigh(row)) {
        return;
      }
    }
    if (held.stream().allMatch(row -> fits(row) && !opensNotes(row.toLine()))) {
      release(null);
    } else {
      table.warn(
          "%s, from %s, %s left out as notes below the table."
              .formatted(
                  describe(held.get(0).line(), held.get(held.size() - 1).line()),
                  held.get(0).toLine().quoted(),
                  held.size() == 1 ? "was" : "were"));
    }
  }

  /** Whether an empty line lies between two rows. */
  boolean hasGaps() {
    return gaps;
  }

  /** Whether a later pass should take the row. */
  boolean isData(GridRow row) {
    return !isComment(row) && (leftOut.isEmpty() || !leftOut.contains(row.line()));
  }

  private boolean isComment(GridRow row) {
    return row.startsWith('#')
        && row.size() != shapes.width()
        && (row.size() == 1 || row.text(0).matches("(?s)#+( .*)?"));
  }

  private boolean fits(GridRow row) {
    return row.size() >= shapes.required() && row.filledSize() <= shapes.width();
  }

  /** Whether empty lines mean anything: not in a file that has one after every row. */
  private boolean isSetApart(boolean afterGap) {
    return afterGap && !shapes.isDoubleSpaced();
  }

  /** The quick test that nearly every row passes. */
  private boolean isOrdinary(GridRow row) {
    if (isSetApart(row.afterGap())
        || !fits(row)
        || (row.length() == headLength && repeatsHeader(row))) {
      return false;
    } else if (row.mark(labelColumn) != null) {
      return true;
    } else if (isLabelledNote(row.text(labelColumn))) {
      return false;
    }
    for (int j = row.size() - 1; j > labelColumn; j--) {
      if (row.mark(j) != null || (!shapes.hasNumbers() && !row.isEmpty(j))) {
        return shapes.hasNumbers() || !row.startsWith('-');
      }
    }
    return false;
  }

  private boolean repeatsHeader(GridRow row) {
    Line head = layout.head();
    return head != null
        && IntStream.range(0, shapes.width()).allMatch(j -> head.cell(j).equals(row.text(j)));
  }

  private boolean isLabelledNote(String cell) {
    return LABELLED_NOTE.matcher(cell).lookingAt()
        && !LABELLED_NOTE.matcher(layout.first().cell(labelColumn)).lookingAt();
  }

  /** Decides on a row that is not ordinary, or follows one. False if the table has ended. */
  private boolean weigh(GridRow row) {
    Line line = row.toLine();
    Line header = Blocks.hasNumber(line) ? heldHeader(line) : null;
    if (header != null) {
      table.warn(
          "A second table begins at line %s, with %s. Only the first was read, which ends at line %s. Give skip=%s to read the second."
              .formatted(header.number(), header.quoted(), lastLine, header.number() - 1));
      return false;
    }
    boolean rule =
        line.isDashes()
            && line.filled().stream().allMatch(cell -> cell.length() > 2)
            && shapes.required() > 1;
    if (held.isEmpty()
        && (rule || (repeatsHeader(row) && !isSetApart(row.afterGap())))
        && leftOut.size() < MOST_HELD_CHARS / 16) {
      if (leftOut.isEmpty()) {
        table.warn(
            "Line %s %s, and was left out, as are any others like it."
                .formatted(row.line(), rule ? "is a row of dashes" : "repeats the header"));
      }
      leftOut.add(row.line());
    } else if (held.isEmpty()
        ? !opensNotes(line) && !isHeader(line, layout.first())
        : resumes(line)) {
      release(line);
      take(row);
    } else {
      held.add(row.copy());
      heldChars += row.length() + 2L * row.size();
      if (held.size() > MOST_HELD || heldChars > MOST_HELD_CHARS) {
        release(line);
      }
    }
    return true;
  }

  /** The held line that names the columns of this one, if any. A header may take several lines. */
  private @Nullable Line heldHeader(Line below) {
    Line header = null;
    for (int i = held.size() - 1;
        i >= 0 && i >= held.size() - 4 && below.filled().size() > 1;
        i--) {
      Line line = held.get(i).toLine();
      if (Math.abs(line.cells().size() - below.cells().size()) <= 1 && isHeader(line, below)) {
        header = line;
      } else if (header != null) {
        break;
      }
    }
    return header;
  }

  /** Whether the line could name the columns of another table, which has the given row. */
  private boolean isHeader(Line line, Line row) {
    Line head = layout.head();
    boolean apart =
        (!held.isEmpty() && held.get(0).line() < line.number()) || isSetApart(line.afterGap());
    if (line.filledSize() <= labelColumn + 1 || isLabelledNote(line.cell(labelColumn))) {
      return false;
    } else if (head != null && head.filled().equals(line.filled())) {
      return true;
    } else if (Blocks.hasNumber(line)) {
      return apart && shapes.isYears(line, row) && shapes.isYears(line, layout.first());
    }
    List<String> names =
        IntStream.range(0, line.filledSize())
            .filter(
                j ->
                    Numeral.parse(row.cell(j)) != null
                        && line.cell(j).chars().anyMatch(Character::isLetter))
            .mapToObj(line::cell)
            .filter(cell -> !shapes.isMissing(cell))
            .distinct()
            .toList();
    boolean overLabel = line.filled().size() > 1 || line.cell(labelColumn).isEmpty();
    return overLabel
        && (apart
            ? !names.isEmpty()
            : names.size() > 1
                && shapes.words(line) == shapes.numeric().count()
                && shapes.isFull(line));
  }

  private boolean opensNotes(Line line) {
    String first = line.filled().isEmpty() ? "" : line.filled().get(0);
    boolean apart = isSetApart(line.afterGap());
    if (isLabelledNote(first) || (apart && !shapes.fits(line))) {
      return true;
    } else if (shapes.numbers(line) > 0) {
      return false;
    } else if (!shapes.fits(line)) {
      return !Blocks.hasNumber(line) || first.contains(" ");
    }
    boolean prose =
        first.split(" ", PROSE_WORDS).length == PROSE_WORDS
            && first.length() > longestLabel + longestLabel / 2;
    boolean marked = MARKED_NOTE.matcher(first).lookingAt() && !shapes.isMissing(first);
    if (shapes.used().count() == 1) {
      return shapes.hasNumbers() && (prose || (marked && first.contains(" ")));
    }
    boolean foreign = shapes.isForeign(line, labelColumn);
    boolean lone = line.filled().size() == 1 && shapes.isWord(line, line.filledSize() - 1);
    return lone
        ? prose || marked || foreign || (apart && !shapes.isTyped(labelColumn))
        : apart && (prose || marked || foreign);
  }

  /** Whether a line after held ones is a row of the same table. */
  private boolean resumes(Line line) {
    boolean valued =
        shapes.hasNumbers() ? shapes.numbers(line) > shapes.words(line) : shapes.isFull(line);
    return shapes.fits(line)
        && valued
        && !isLabelledNote(line.cell(labelColumn))
        && !shapes.isForeign(line, labelColumn)
        && !isHeader(line, layout.first())
        && !isNumberedNote(line);
  }

  /** A line such as 1,"Figures are estimates." in a table whose first column holds numbers. */
  private boolean isNumberedNote(Line line) {
    return shapes.numbers(line) == 1
        && shapes.numeric().count() > 1
        && line.filled().size() <= 2
        && shapes.isNumber(line, labelColumn);
  }

  /** Takes the held lines as rows after all. They may also have separated two tables. */
  private void release(@Nullable Line next) {
    if (held.isEmpty()) {
      return;
    }
    GridRow first = held.get(0);
    LineRange range = new LineRange(first.line(), held.get(held.size() - 1).line());
    String advice =
        "If another table begins there, give ignore=%s- to read the first, or skip=%s to read the second. If the table goes on, name %s in 'ignore'."
            .formatted(
                range.first(),
                range.last(),
                range.first() == range.last() ? "that line" : "those lines");
    if (!held.stream().allMatch(this::fits)) {
      GridRow misfit = held.stream().filter(row -> !fits(row)).findFirst().orElseThrow();
      throw held.size() == 1 && !first.afterGap() && !(next != null && next.afterGap())
          ? misfit(misfit, "leave it out with ignore=" + range + ".")
          : misfit(misfit, "leave it out. " + advice);
    } else if (next != null && !warnedOfRemarks) {
      warnedOfRemarks = true;
      table.warn(
          "%s, from %s, may not be data, but more rows follow, so nothing was left out. %s"
              .formatted(describe(range.first(), range.last()), first.toLine().quoted(), advice));
    }
    held.forEach(this::take);
    held.clear();
    heldChars = 0;
  }

  private void take(GridRow row) {
    if (!fits(row)) {
      throw misfit(row, "leave it out with ignore=" + row.line() + ".");
    }
    gaps |= rows++ > 0 && row.afterGap();
    lastLine = row.line();
    data.accept(row);
  }

  private RuntimeException misfit(GridRow row, String alternative) {
    return Refusals.invalid(
        "Line %d, which begins %s, has %d fields, and the table has %d. Fix the line, with quotes around cells that hold the delimiter, or %s If the fields are split wrongly, give 'delimiter'.",
        row.line(), Spelling.quote(row.text(0)), row.size(), shapes.width(), alternative);
  }

  private static String describe(long first, long last) {
    return first == last ? "Line " + first : "Lines " + first + " to " + last;
  }
}
