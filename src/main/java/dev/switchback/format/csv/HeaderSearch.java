package dev.switchback.format.csv;

import dev.switchback.format.cell.DecimalMark;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.Numeral;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.csv.CsvSample.Line;
import dev.switchback.problem.Spelling;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells titles, a header and data apart. The main sign is a word above a column of numbers. */
final class HeaderSearch {
  private static final Pattern UNIT =
      Pattern.compile(
          "|-|\\(.*\\)|\\[.*\\]|(?i:units?|USD|EUR|GBP|pcs|years?|days?)|" + Numeral.UNITS);

  private static final String YEAR = "(19|20)\\d\\d|2100";
  private static final String WHOLE = "-?\\d+";

  /** Fewer rows than this show nothing of a column's range. */
  private static final int FEWEST_ROWS = 3;

  private final List<Line> lines;
  private final List<Line> body;
  private final MissingValues missing;
  private final int width;
  private final int required;

  /** The columns that hold anything, and those that hold numbers. */
  private final int[] used;

  private final int[] numeric;
  private final String[] units;

  HeaderSearch(CsvSample sample, MissingValues missing) {
    this.missing = missing;
    lines = sample.lines();
    width = sample.width();
    List<Line> even = lines.stream().filter(line -> line.cells().size() == width).toList();
    required = even.stream().mapToInt(Line::filledSize).max().orElse(1);
    body =
        even.size() > 1 && even.get(0).equals(lines.get(0)) ? even.subList(1, even.size()) : even;
    units = new String[width];
    used =
        IntStream.range(0, width)
            .filter(j -> body.stream().anyMatch(line -> !line.cell(j).isEmpty()))
            .toArray();
    numeric = IntStream.of(used).filter(this::surveyNumbers).toArray();
  }

  private boolean surveyNumbers(int j) {
    ColumnSurvey survey = new ColumnSurvey(missing);
    body.forEach(line -> survey.add(line.cell(j), line.number()));
    units[j] = survey.unit();
    return survey.hasNumbers() && survey.isNumeric();
  }

  int required() {
    return required;
  }

  boolean fits(Line line) {
    return line.cells().size() >= required && line.filledSize() <= width;
  }

  /** The position in the sample of the header, or else of the first row. */
  int top() {
    int best = -1;
    for (int i = 0; i < lines.size() && numeric.length > 0 && !isData(lines.get(i)); i++) {
      if (hasNames(lines.get(i)) && (best < 0 || outdoes(i, best))) {
        best = i;
      }
    }
    if (best >= 0) {
      return best;
    }
    int top = 0;
    for (int i = 0; i + 1 < lines.size() && (isTitle(lines.get(i)) || !fits(lines.get(i))); i++) {
      // A line of several fields is given up only if a gap sets it apart from the table.
      if ((top == i && isTitle(lines.get(i))) || (gapAbove(i + 1) && words(lines.get(top)) > 0)) {
        top = i + 1;
      }
    }
    return top;
  }

  private boolean outdoes(int later, int earlier) {
    Line line = lines.get(later);
    Line rival = lines.get(earlier);
    if (!isFull(line)
        || (later == earlier + 1 && !gapAbove(later) && isUnits(line) && isFull(rival))) {
      return false;
    }
    return gapAbove(later) || words(line) > 1 || !isFull(rival) || rival.isComment();
  }

  boolean isUnits(Line line) {
    return fits(line)
        && numbers(line) == 0
        && words(line) > 0
        && line.cells().stream().allMatch(cell -> UNIT.matcher(cell).matches());
  }

  boolean isHeader(Line line, TableBuilder table) {
    if (numeric.length == 0) {
      boolean header = !recurs(line);
      table.warn(
          "No column holds numbers, so line %s was taken for %s. If that is wrong, give header=%s."
              .formatted(line.number(), header ? "the header" : "data", !header));
      return header;
    }
    int words = words(line);
    int numbers = numbers(line);
    if (words > numbers) {
      return !recurs(line);
    }
    long first = countsFrom(line);
    boolean years = rises(line) && allMatch(line, line, YEAR) && !alike(line, YEAR);
    boolean unnamedIndex = first == 0 && line.cell(0).isEmpty();
    if (years || unnamedIndex || (first >= 0 && words > 0)) {
      table.warn(
          "Line %s was taken for the header, although it holds numbers. If it is data, give header=false."
              .formatted(line.number()));
      return true;
    }
    boolean indices = first == 0 && numbers > 2 && numbers == required && !alike(line, WHOLE);
    if (words > 0 || indices || isAxis(line)) {
      throw Refusals.invalid(
          "Line %d, %s, may be a header with numbers for names, or a row of data. Give header=true or header=false.",
          line.number(), Spelling.quote(String.join(", ", line.cells())));
    }
    return false;
  }

  /** The first of the line's two or more numbers if they count up by one; otherwise −1. */
  private long countsFrom(Line line) {
    List<String> cells = numbered(line).mapToObj(line::cell).toList();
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
    return below(line).limit(1).allMatch(next -> allMatch(line, next, kind));
  }

  private boolean allMatch(Line line, Line other, String kind) {
    return numbered(line).allMatch(j -> other.cell(j).matches(kind));
  }

  /**
   * Whether the line could name columns by wavelength or dose: rising numbers, unlike those below.
   */
  private boolean isAxis(Line line) {
    boolean labelled = IntStream.of(used).anyMatch(j -> isWord(line, j)) && !recurs(line);
    return (labelled || numbers(line) > 2)
        && rises(line)
        && numbered(line).allMatch(j -> isForeign(line, j));
  }

  private boolean rises(Line line) {
    double[] values = numbered(line).mapToDouble(j -> value(line, j)).toArray();
    return values.length > 1
        && IntStream.range(1, values.length).allMatch(k -> values[k - 1] < values[k]);
  }

  /** Whether the cell lies a whole range away from those below, or is the only whole number. */
  private boolean isForeign(Line line, int j) {
    List<Line> rows = below(line).filter(row -> isNumber(row, j)).toList();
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
    Numeral numeral = Objects.requireNonNull(Numeral.parse(line.cell(j)));
    return numeral.value(numeral.mark() == DecimalMark.COMMA);
  }

  private Stream<Line> below(Line line) {
    return body.stream().filter(other -> other.number() > line.number());
  }

  /** The columns of numbers in which the line has one. */
  private IntStream numbered(Line line) {
    return IntStream.of(numeric).filter(j -> isNumber(line, j));
  }

  private boolean hasNames(Line line) {
    boolean lone = line.filledSize() <= (used.length == 0 ? 0 : used[0]) + 1 && used.length > 1;
    return fits(line) && words(line) > numbers(line) && !lone && !recurs(line);
  }

  /** Whether the line has a distinct cell over each column in use, or over all but the first. */
  private boolean isFull(Line line) {
    int spare = used.length > 1 && line.cell(used[0]).isEmpty() ? 1 : 0;
    return IntStream.of(used)
            .mapToObj(line::cell)
            .filter(cell -> !cell.isEmpty())
            .distinct()
            .count()
        == used.length - spare;
  }

  private boolean isData(Line line) {
    return fits(line) && !line.isComment() && numbers(line) > 0 && words(line) == 0;
  }

  private boolean isTitle(Line line) {
    if (line.isComment()) {
      return true;
    }
    boolean lone = line.cells().stream().filter(cell -> !cell.isEmpty()).count() == 1;
    return lone && required > 1 && numbers(line) == 0 && (!fits(line) || words(line) > 0);
  }

  private boolean gapAbove(int i) {
    return lines.get(i).number() > lines.get(i - 1).number() + 1;
  }

  /**
   * Whether most of the line's text comes again in the same columns, as values do and names do not.
   */
  private boolean recurs(Line line) {
    List<Line> others = below(line).filter(other -> !other.cells().equals(line.cells())).toList();
    IntPredicate again = j -> others.stream().anyMatch(other -> other.cell(j).equals(line.cell(j)));
    long repeats = IntStream.of(used).filter(j -> isWord(line, j)).filter(again).count();
    return repeats > 0 && 2 * repeats >= IntStream.of(used).filter(j -> isWord(line, j)).count();
  }

  private int numbers(Line line) {
    return (int) numbered(line).count();
  }

  /** How many words the line has where the columns hold numbers. */
  private int words(Line line) {
    return (int) IntStream.of(numeric).filter(j -> isWord(line, j)).count();
  }

  private boolean isNumber(Line line, int j) {
    Numeral numeral = Numeral.parse(line.cell(j));
    return numeral != null && (numeral.unit().isEmpty() || numeral.unit().equals(units[j]));
  }

  private boolean isWord(Line line, int j) {
    return !missing.test(line.cell(j)) && !line.cell(j).matches("[-–—.]+") && !isNumber(line, j);
  }
}
