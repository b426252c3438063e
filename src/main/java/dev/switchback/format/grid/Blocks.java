package dev.switchback.format.grid;

import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.Numeral;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Looks at a sample's runs of lines between empty ones, before anything is known of its columns.
 */
final class Blocks {
  private Blocks() {}

  /**
   * The lines of the first table. A block above that only describes it, or a second table below,
   * would blur its columns.
   *
   * @param placed whether the user has said where the table begins
   */
  static List<Line> table(List<Line> sample, boolean placed) {
    int from = 0;
    int first = -1;
    for (int i = 0; i + 2 < sample.size(); i++) {
      if (!heads(sample, i)) {
        continue;
      }
      int gap = i;
      while (gap > from && !sample.get(gap).afterGap()) {
        gap--;
      }
      boolean second = first >= 0 && gap >= first + 2;
      int start = second || (gap > from && hasNumbers(sample.subList(from, gap))) ? gap : i;
      if (!placed && describes(sample.subList(from, start), sample.subList(i, sample.size()))) {
        from = start;
        first = i;
      } else if (second) {
        return sample.subList(from, gap);
      } else if (first < 0) {
        first = i;
      }
    }
    return sample.subList(from, sample.size());
  }

  /**
   * Whether the block is too thin to be the file's table, beside the one below. A table has several
   * rows and columns of figures; a description has one row, as in "Latitude, Longitude" over "59.9,
   * 10.7", or one column, as in "Latitude, 59.9".
   */
  private static boolean describes(List<Line> block, List<Line> table) {
    List<Line> valued = block.stream().filter(Blocks::hasNumber).toList();
    Line names = table.get(0);
    if (valued.isEmpty() || block.stream().anyMatch(line -> line.cells().equals(names.cells()))) {
      return false;
    }
    boolean oneColumn =
        block.stream().allMatch(line -> line.filledSize() <= 2)
            && valued.stream().allMatch(line -> Numeral.parse(line.cell(0)) == null)
            && names.filledSize() > 2
            && table.size() > 2 * block.size();
    int row = block.indexOf(valued.get(0));
    boolean oneRow =
        valued.size() == 1
            && row > 0
            && block.get(row - 1).filled().size() > 1
            && !valued.get(0).cell(0).isEmpty()
            && !valued.get(0).filled().stream().skip(1).allMatch(LineShapes::isYear)
            && namesAll(names, table.get(1))
            && (names.afterGap() || !areLabelledAlike(valued.get(0), table.get(1)));
    return oneColumn || oneRow;
  }

  /** Whether each of the row's cells has a name of its own, as a row with stray words has not. */
  private static boolean namesAll(Line names, Line row) {
    List<String> cells = names.cells().subList(0, names.filledSize());
    return !ColumnSurvey.isDate(names.cell(0))
        && cells.size() >= row.filledSize()
        && Set.copyOf(cells).size() == cells.size()
        && cells.stream()
            .noneMatch(
                cell -> MissingValues.DEFAULT.test(cell) || MissingValues.isPlaceholder(cell))
        && (names.afterGap()
            || IntStream.range(0, cells.size())
                    .filter(j -> Numeral.parse(row.cell(j)) != null)
                    .count()
                > 1
            || ColumnSurvey.isDate(row.cell(0)));
  }

  /** Whether both have a label, and figures in the same columns, as two rows of one table have. */
  private static boolean areLabelledAlike(Line one, Line other) {
    return one.filledSize() == other.filledSize()
        && Numeral.parse(other.cell(0)) == null
        && !ColumnSurvey.isDate(other.cell(0))
        && IntStream.range(0, one.filledSize())
            .allMatch(
                j ->
                    (Numeral.parse(one.cell(j)) == null) == (Numeral.parse(other.cell(j)) == null));
  }

  private static boolean hasNumbers(List<Line> lines) {
    return lines.stream().anyMatch(Blocks::hasNumber);
  }

  /** Whether the line has only words, some above numbers, and two rows of its width follow. */
  private static boolean heads(List<Line> sample, int i) {
    Line head = sample.get(i);
    List<Line> rows = sample.subList(i + 1, i + 3);
    return head.filledSize() > 1
        && !hasNumber(head)
        && rows.stream()
            .allMatch(row -> !row.afterGap() && row.cells().size() == head.cells().size())
        && IntStream.range(0, head.filledSize())
            .anyMatch(
                j ->
                    head.cell(j).chars().anyMatch(Character::isLetter)
                        && !MissingValues.DEFAULT.test(head.cell(j))
                        && rows.stream().allMatch(row -> Numeral.parse(row.cell(j)) != null));
  }

  static boolean hasNumber(Line line) {
    return line.cells().stream().anyMatch(cell -> Numeral.parse(cell) != null);
  }
}
