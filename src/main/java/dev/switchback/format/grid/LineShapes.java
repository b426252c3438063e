package dev.switchback.format.grid;

import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.Numeral;
import dev.switchback.format.cell.SummaryLabels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a table's rows look like, and how a line compares with them. The main sign of a line that is
 * not data is a word in a column of numbers.
 */
final class LineShapes {
  private static final Pattern UNIT =
      Pattern.compile(
          "|-|\\(.*\\)|\\[.*\\]|(?i:units?|USD|EUR|GBP|pcs|years?|days?)|" + Numeral.UNITS);
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d|2100");

  /** Lines without any number above the first with one are not surveyed, if they are this few. */
  private static final int MOST_HEADING_LINES = 12;

  private final List<Line> lines;
  private final List<Line> body;
  private final MissingValues missing;
  private final int width;
  private final int required;
  private final boolean doubleSpaced;

  /** The columns that hold anything, and those that hold numbers. */
  private final int[] used;

  private final int[] numeric;
  private final String[] units;
  private final BitSet dated = new BitSet();

  /** If the user has {@code placed} the table, it begins with the sample. */
  LineShapes(List<Line> sample, MissingValues missing, boolean placed) {
    this.missing = missing;
    doubleSpaced = sample.size() > 2 && sample.stream().skip(1).allMatch(Line::afterGap);
    lines =
        Blocks.table(
            doubleSpaced
                ? sample.stream().map(line -> new Line(line.number(), line.cells(), false)).toList()
                : sample,
            placed);
    width = Line.usualWidth(lines);
    List<Line> even = lines.stream().filter(line -> line.cells().size() == width).toList();
    body =
        even.size() > 1 && even.get(0).equals(lines.get(0)) ? even.subList(1, even.size()) : even;
    required = even.stream().mapToInt(Line::filledSize).max().orElse(1);
    List<Line> surveyed = surveyed();
    units = new String[width];
    used =
        IntStream.range(0, width)
            .filter(j -> surveyed.stream().anyMatch(line -> !line.cell(j).isEmpty()))
            .toArray();
    numeric = IntStream.of(used).filter(j -> surveyNumbers(surveyed, j)).toArray();
  }

  /** The lines that show the columns' types: without titles, notes and lines of names. */
  private List<Line> surveyed() {
    List<Line> rows = body.stream().filter(line -> line.filled().size() > 1).toList();
    if (required == 1 || 2 * rows.size() < body.size()) {
      rows =
          body.stream().filter(line -> line.filled().size() > 1 || Blocks.hasNumber(line)).toList();
      return rows.size() > 1 && required > 1 ? rows : body;
    }
    int first = (int) rows.stream().takeWhile(line -> !Blocks.hasNumber(line)).count();
    return first < rows.size() && first <= Math.min(MOST_HEADING_LINES, 4 * (rows.size() - first))
        ? rows.subList(first, rows.size())
        : rows;
  }

  private boolean surveyNumbers(List<Line> rows, int j) {
    ColumnSurvey survey = new ColumnSurvey(missing);
    rows.forEach(line -> survey.add(line.cell(j), line.number()));
    units[j] = survey.unit();
    dated.set(j, survey.isDates(cell -> false));
    return survey.hasNumbers() && survey.isNumeric();
  }

  /** The sample, up to any second table. */
  List<Line> lines() {
    return lines;
  }

  /** The most cells that a row may fill. */
  int width() {
    return width;
  }

  /** The fewest fields that a row may have. */
  int required() {
    return required;
  }

  IntStream used() {
    return IntStream.of(used);
  }

  IntStream numeric() {
    return IntStream.of(numeric);
  }

  int firstUsed() {
    return used.length == 0 ? 0 : used[0];
  }

  boolean hasNumbers() {
    return numeric.length > 0;
  }

  /** Whether the column holds numbers or dates, so that a word in it is no value. */
  boolean isTyped(int j) {
    return dated.get(j) || Arrays.binarySearch(numeric, j) >= 0;
  }

  /**
   * Whether the line has a word where its column has numbers, or anything but a date among dates.
   */
  boolean isForeign(Line line, int j) {
    if (!dated.get(j)) {
      return isTyped(j) && isWord(line, j);
    }
    ColumnSurvey survey = new ColumnSurvey(missing);
    survey.add(line.cell(j), line.number());
    return isWord(line, j) && !survey.isDates(cell -> false);
  }

  /** Whether the line has a word above a column of dates, which no row of data has. */
  boolean namesDates(Line line) {
    return dated.stream().anyMatch(j -> isForeign(line, j) && !SummaryLabels.isLabel(line.cell(j)));
  }

  /** Whether the cell shows neither a name nor a figure. */
  boolean isMissing(String cell) {
    return missing.test(cell)
        || MissingValues.isPlaceholder(cell)
        || Double.isInfinite(Numeral.infinity(cell));
  }

  /** Whether an empty line follows nearly every line, as when line ends were doubled. */
  boolean isDoubleSpaced() {
    return doubleSpaced;
  }

  boolean fits(Line line) {
    return line.cells().size() >= required && line.filledSize() <= width;
  }

  Stream<Line> below(Line line) {
    return body.stream().filter(other -> other.number() > line.number());
  }

  /** The columns of numbers in which the line has one. */
  IntStream numbered(Line line) {
    return numeric().filter(j -> isNumber(line, j));
  }

  int numbers(Line line) {
    return (int) numbered(line).count();
  }

  /** How many words the line has where the columns hold numbers. */
  int words(Line line) {
    return (int) numeric().filter(j -> isWord(line, j)).count();
  }

  boolean isNumber(Line line, int j) {
    Numeral numeral = Numeral.parse(Numeral.withoutFlag(line.cell(j)));
    return numeral != null && (numeral.unit().isEmpty() || numeral.unit().equals(units[j]));
  }

  boolean isWord(Line line, int j) {
    return !isMissing(line.cell(j)) && !isNumber(line, j);
  }

  /** Whether the line fills only the table's first cell, in a table of several columns. */
  boolean isLone(Line line) {
    return line.filledSize() <= firstUsed() + 1 && used.length > 1;
  }

  boolean isUnits(Line line) {
    return fits(line)
        && numbers(line) == 0
        && words(line) > 0
        && line.cells().stream().allMatch(cell -> UNIT.matcher(cell).matches());
  }

  /** Whether the line has a distinct cell over each column in use, or over all but the first. */
  boolean isFull(Line line) {
    int spare = used.length > 1 && line.cell(used[0]).isEmpty() ? 1 : 0;
    return used().mapToObj(line::cell).filter(cell -> !cell.isEmpty()).distinct().count()
        == used.length - spare;
  }

  /** Whether the line has two or more numbers, all years, where the other line has not. */
  boolean isYears(Line line, Line other) {
    return numbers(line) > 1 && allYears(line, line) && !allYears(line, other);
  }

  boolean allYears(Line line, Line other) {
    return numbered(line).allMatch(j -> isYear(other.cell(j)));
  }

  static boolean isYear(String cell) {
    return YEAR.matcher(cell).matches();
  }

  /**
   * Whether most of the line's text comes again in the same columns, as values do and names do not.
   */
  boolean recurs(Line line) {
    List<Line> others = below(line).filter(other -> !other.cells().equals(line.cells())).toList();
    IntPredicate again =
        j ->
            others.stream()
                .anyMatch(other -> other.cell(j).equals(line.cell(j)) && !isHeading(other));
    long repeats = used().filter(j -> isWord(line, j)).filter(again).count();
    return repeats > 0 && 2 * repeats >= used().filter(j -> isWord(line, j)).count();
  }

  /** The names of a later table, which may repeat some of the first one's. */
  private boolean isHeading(Line line) {
    return line.afterGap() && words(line) > 0 && numbers(line) == 0;
  }
}
