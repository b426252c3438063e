package dev.switchback.format.grid;

import dev.switchback.format.cell.Numeral;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DecimalMark;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Tells titles, the header's main line and data apart. */
final class HeaderSearch {
  private static final String WHOLE = "-?\\d+";

  /** Fewer rows than this show nothing of a column's range. */
  private static final int FEWEST_ROWS = 3;

  private final LineShapes shapes;
  private final List<Line> lines;

  HeaderSearch(LineShapes shapes) {
    this.shapes = shapes;
    lines = shapes.lines();
  }

  /** The position in the sample of the header, or else of the first row. */
  int top() {
    int best = -1;
    for (int i = 0; i < lines.size() && shapes.hasNumbers(); i++) {
      Line line = lines.get(i);
      boolean settled = best >= 0 && shapes.isFull(lines.get(best));
      if (hasNames(line) || (hasYears(line) && (!settled || line.afterGap()))) {
        best = best < 0 || outdoes(i, best) ? i : best;
      } else if (isData(line, best >= 0)
          && (settled || !isPair(line))
          && !(best < 0 && isAboveNames(i))) {
        break;
      }
    }
    if (best >= 0) {
      return best;
    }
    int top = 0;
    for (int i = 0;
        i + 1 < lines.size() && (isTitle(lines.get(i)) || !shapes.fits(lines.get(i)));
        i++) {
      // A line of several fields is given up only if a gap sets it apart from the table.
      if ((top == i && isTitle(lines.get(i)))
          || (lines.get(i + 1).afterGap() && shapes.numbers(lines.get(top)) == 0)) {
        top = i + 1;
      }
    }
    return top;
  }

  /** Sheets with a filter often keep their totals just above the header. */
  private boolean isAboveNames(int i) {
    return i + 2 < lines.size()
        && hasNames(lines.get(i + 1))
        && shapes.isFull(lines.get(i + 1))
        && shapes.numbers(lines.get(i + 1)) == 0
        && lines.get(i).filled().size() < shapes.used().count();
  }

  private boolean outdoes(int later, int earlier) {
    Line line = lines.get(later);
    Line rival = lines.get(earlier);
    if (!shapes.isFull(line)) {
      // The lower rows of a header that lies below a title such as "Source, Census".
      return (isPair(rival) && !isPair(line))
          || (line.afterGap() && line.filled().size() > rival.filled().size());
    } else if (later == earlier + 1
        && !line.afterGap()
        && shapes.isUnits(line)
        && shapes.isFull(rival)) {
      return false;
    }
    // Of a run of pairs such as "Title, Prices" and "Unit, %", the first names the series.
    boolean pairs =
        shapes.required() == 2 && lines.stream().skip(earlier).limit(3).allMatch(this::hasNames);
    return line.afterGap()
        || (shapes.words(line) > 1 && !pairs)
        || !shapes.isFull(rival)
        || rival.isComment();
  }

  /** A line such as "Year, 2024" above a wider table may describe it. */
  private boolean isPair(Line line) {
    int end = shapes.firstUsed() + 2;
    return line.filledSize() <= end && shapes.required() > end && shapes.isWord(line, end - 2);
  }

  /** Whether the line has one field too few, and the rows begin with distinct names or numbers. */
  static boolean lacksRowNames(LineShapes shapes, Line head) {
    List<String> firsts = shapes.below(head).map(line -> line.cell(0)).toList();
    return head.cells().size() == shapes.width() - 1
        && !head.cells().contains("")
        && firsts.size() > 1
        && Set.copyOf(firsts).size() == firsts.size()
        && (!shapes.isTyped(0)
            || (firsts.stream().allMatch(cell -> cell.matches("[1-9]\\d*|.*[-/].*"))
                && countsUp(firsts)));
  }

  private static boolean countsUp(List<String> cells) {
    Comparator<String> order =
        Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());
    return cells.stream().sorted(order).toList().equals(cells);
  }

  boolean isHeader(int position, TableBuilder table) {
    Line line = lines.get(position);
    if (!shapes.hasNumbers()) {
      boolean header = !shapes.recurs(line);
      table.warn(
          "No column holds numbers, so line %s was taken for %s. If that is wrong, give header=%s."
              .formatted(line.number(), header ? "the header" : "data", !header));
      return header;
    }
    int words = shapes.words(line);
    int numbers = shapes.numbers(line);
    if (words > numbers) {
      return !shapes.recurs(line);
    }
    long first = countsFrom(line);
    boolean years =
        hasYears(line)
            || (first > 0
                && shapes.allYears(line, line)
                && shapes.below(line).allMatch(other -> countsFrom(other) < 0))
            || (rises(line)
                && shapes.below(line).limit(1).anyMatch(next -> shapes.isYears(line, next)));
    // A cross table has an empty corner above its row names.
    boolean corner =
        line.cell(0).isEmpty() && shapes.below(line).noneMatch(row -> row.cell(0).isEmpty());
    boolean unnamedSeries = line.cells().equals(List.of("", "0"));
    boolean unnamedIndex =
        first == 0 ? line.cell(0).isEmpty() : (first > 0 || unnamedSeries) && corner;
    if (years || shapes.namesDates(line) || unnamedIndex || (first >= 0 && words > 0)) {
      table.warn(
          "Line %s was taken for the header, although it holds numbers. If it is data, give header=false."
              .formatted(line.number()));
      return true;
    }
    boolean indices =
        first == 0 && numbers > 2 && numbers == shapes.required() && !alike(line, WHOLE);
    if (words > 0 || indices || isAxis(line) || (corner && rises(line))) {
      throw Refusals.invalid(
          "Line %d, %s, may be a header with numbers for names, or a row of data. Give header=true or header=false.",
          line.number(), Spelling.quote(String.join(", ", line.cells())));
    }
    boolean counts =
        numbers == shapes.required() && (first == 0 || line.cells().equals(List.of("0")));
    if (counts && (numbers > 2 || shapes.numbered(line).allMatch(j -> isForeign(line, j)))) {
      table.warn(
          "Line %s counts from 0, as pandas' names for columns do, and was read as data. If it is the header, give header=true."
              .formatted(line.number()));
    }
    return false;
  }

  /** Whether the line has years over columns in which no row below has only years. */
  private boolean hasYears(Line line) {
    return shapes.fits(line)
        && shapes.below(line).findAny().isPresent()
        && shapes
            .below(line)
            .filter(other -> !other.afterGap() && !other.cells().equals(line.cells()))
            .allMatch(other -> shapes.isYears(line, other))
        && shapes.numbers(line) > 1
        && shapes.allYears(line, line);
  }

  /** The first of the line's two or more numbers if they count up by one; otherwise −1. */
  private long countsFrom(Line line) {
    List<String> cells = shapes.numbered(line).mapToObj(line::cell).toList();
    if (cells.size() < 2 || !cells.get(0).matches("\\d{1,9}")) {
      return -1;
    }
    long first = Long.parseLong(cells.get(0));
    return IntStream.range(0, cells.size())
            .allMatch(k -> cells.get(k).equals(Long.toString(first + k)))
        ? first
        : -1;
  }

  /** Whether the next row has numbers of this kind where this one has numbers. */
  private boolean alike(Line line, String kind) {
    return shapes.below(line).limit(1).allMatch(next -> allMatch(line, next, kind));
  }

  private boolean allMatch(Line line, Line other, String kind) {
    return shapes.numbered(line).allMatch(j -> other.cell(j).matches(kind));
  }

  /**
   * Whether the line could name columns by wavelength or dose: rising numbers, unlike those below.
   */
  private boolean isAxis(Line line) {
    boolean labelled = shapes.used().anyMatch(j -> shapes.isWord(line, j)) && !shapes.recurs(line);
    return (labelled || shapes.numbers(line) > 2)
        && rises(line)
        && shapes.numbered(line).allMatch(j -> isForeign(line, j));
  }

  private boolean rises(Line line) {
    double[] values = shapes.numbered(line).mapToDouble(j -> value(line, j)).toArray();
    return values.length > 1
        && IntStream.range(1, values.length).allMatch(k -> values[k - 1] < values[k]);
  }

  /** Whether the cell lies a whole range away from those below, or is the only whole number. */
  private boolean isForeign(Line line, int j) {
    List<Line> rows = shapes.below(line).filter(row -> shapes.isNumber(row, j)).toList();
    DoubleSummaryStatistics column =
        rows.stream().mapToDouble(row -> value(row, j)).summaryStatistics();
    double range = column.getMax() - column.getMin();
    double value = value(line, j);
    boolean onlyWhole =
        line.cell(j).matches(WHOLE) && rows.stream().noneMatch(row -> row.cell(j).matches(WHOLE));
    return rows.size() >= FEWEST_ROWS
        && (onlyWhole || value < column.getMin() - range || value > column.getMax() + range);
  }

  /** A number's size, before the file's decimal mark is known. */
  private static double value(Line line, int j) {
    Numeral numeral = Objects.requireNonNull(Numeral.parse(Numeral.withoutFlag(line.cell(j))));
    return numeral.value(numeral.mark() == DecimalMark.COMMA);
  }

  private boolean hasNames(Line line) {
    return shapes.fits(line)
        && shapes.words(line) > shapes.numbers(line)
        && !shapes.isLone(line)
        && !shapes.recurs(line);
  }

  /** Below a header, a row with a word or two among its numbers is data too. */
  private boolean isData(Line line, boolean belowHeader) {
    int words = shapes.words(line);
    return shapes.fits(line)
        && !line.isComment()
        && shapes.numbers(line) > words
        && (belowHeader || words == 0);
  }

  private boolean isTitle(Line line) {
    boolean lone = line.filled().size() == 1 && shapes.required() > 1 && shapes.numbers(line) == 0;
    boolean wordy =
        shapes.words(line) > 0 || !shapes.hasNumbers() || line.filledSize() <= shapes.firstUsed();
    return line.isComment() || line.isDashes() || (lone && (!shapes.fits(line) || wordy));
  }
}
