package dev.switchback.format.csv;

import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.Numeral;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.grid.Line;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DecimalMark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's first records under one delimiter, and the choice of that delimiter.
 *
 * @param width the number of fields that most cells' records have
 * @param fault what ended the sample early
 */
record CsvSample(char delimiter, List<Line> lines, int width, @Nullable ProblemException fault) {
  /** On a tie the earlier one wins, being the less likely to occur inside a cell. */
  private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',', ' ');

  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?\\1*\\R");
  private static final int MOST_LINES = 200;

  static CsvSample of(TextFile text, ReadOptions options, ReadLimits limits) throws IOException {
    Matcher declared = DECLARED.matcher(text.start());
    boolean declares = declared.lookingAt() && !declared.group(1).equals("\"");
    int skip = Math.max(options.skip() == null ? 0 : options.skip(), declares ? 1 : 0);
    if (options.delimiter() != null || declares) {
      char delimiter =
          options.delimiter() == null ? declared.group(1).charAt(0) : options.delimiter();
      return read(text, delimiter, skip, options, limits).checked();
    }
    CsvSample best = null;
    long bestScore = 0;
    for (char delimiter : DELIMITERS) {
      CsvSample sample = read(text, delimiter, skip, options, limits);
      long score = sample.score();
      if (score > bestScore || (delimiter == ',' && best == null)) {
        best = sample;
        bestScore = score;
      }
    }
    CsvSample chosen = Objects.requireNonNull(best).checked();
    return chosen.splitsNumbers()
        ? read(text, ReadOptions.NO_DELIMITER, skip, options, limits)
        : chosen;
  }

  private static CsvSample read(
      TextFile text, char delimiter, int skip, ReadOptions options, ReadLimits limits)
      throws IOException {
    CsvRows rows = new CsvRows(text, delimiter, skip, options, limits);
    List<Line> lines = new ArrayList<>();
    ProblemException fault = null;
    try {
      Line.sample(rows, lines);
    } catch (ProblemException e) {
      fault = e;
    }
    lines.replaceAll(line -> withWholeComment(line, delimiter));
    return new CsvSample(delimiter, lines, Line.usualWidth(lines), fault);
  }

  /** Between spaces, a comment's sign would be a cell of its own. */
  private static Line withWholeComment(Line line, char delimiter) {
    List<String> cells = new ArrayList<>(line.cells());
    if (delimiter == ' ' && cells.size() > 1 && cells.get(0).equals("#")) {
      cells.remove(0);
      cells.set(0, "# " + cells.get(0));
    }
    return new Line(line.number(), cells, line.afterGap());
  }

  private CsvSample checked() {
    if (fault != null) {
      throw fault;
    }
    return this;
  }

  /**
   * The digits that this delimiter leaves in whole numbers and dates, and then the records that it
   * fits.
   */
  private long score() {
    long digits = 0;
    long fitting = 0;
    for (Line line : lines) {
      if (line.cells().size() == width) {
        fitting++;
        // Spaces lie inside many dates, so a date speaks only for the other delimiters.
        digits += line.cells().stream().mapToLong(cell -> digits(cell, delimiter != ' ')).sum();
      }
    }
    boolean prose = delimiter == ' ' && (digits == 0 || 2 * fitting <= lines.size());
    return width < 2 || prose ? 0 : digits * (MOST_LINES + 1) + fitting;
  }

  private static long digits(String cell, boolean dates) {
    boolean number =
        DecimalMark.of(cell.toCharArray(), 0, cell.length()) != null
            || Numeral.parse(cell) != null
            || (dates && ColumnSurvey.isDate(cell));
    return number ? cell.chars().filter(Character::isDigit).count() : 0;
  }

  /** Whether this is one column, whose numbers hold the delimiter: 1,5 or 1 234 or 12 kg. */
  private boolean splitsNumbers() {
    if (lines.size() < 2 || lines.get(0).cells().size() > 1 || lines.get(0).isComment()) {
      return false;
    }
    List<Line> rest = lines.subList(1, lines.size());
    List<String> joined =
        rest.stream().map(line -> String.join(String.valueOf(delimiter), line.cells())).toList();
    if (rest.stream().allMatch(line -> line.cells().size() == 1)
        || !joined.stream()
            .allMatch(cell -> Numeral.parse(cell) != null || MissingValues.DEFAULT.test(cell))) {
      return false;
    }
    if (rest.stream()
            .allMatch(
                line -> line.cells().size() == width && digits(line.cell(width - 1), false) > 0)
        && digits(lines.get(0).cell(0), false) == 0) {
      throw Refusals.invalid(
          "Line %d: %s may be one number under a header, or %d under a title. Give delimiter=none for one column, or skip=%d for %d.",
          rest.get(0).number(), Spelling.quote(joined.get(0)), width, lines.get(0).number(), width);
    }
    return true;
  }
}
