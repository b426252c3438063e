package dev.switchback.format.grid;

import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.Numeral;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Looks at a sample's runs of lines between empty ones, before anything is known of its columns.
 */
final class Blocks {
  private Blocks() {}

  /** The sample without a second table, whose columns would blur those of the first. */
  static List<Line> throughFirstTable(List<Line> sample) {
    int first = -1;
    int end = sample.size();
    for (int i = 0; i + 2 < sample.size(); i++) {
      boolean setApart =
          first >= 0 && IntStream.rangeClosed(first + 2, i).anyMatch(k -> sample.get(k).afterGap());
      if ((first < 0 || setApart) && heads(sample, i)) {
        if (first >= 0 && !isPairs(sample, first, i)) {
          end = i;
          break;
        }
        first = i;
      }
    }
    while (end < sample.size() && !sample.get(end).afterGap()) {
      end--;
    }
    return sample.subList(0, end);
  }

  /** A few pairs such as "Latitude, 59.9" above a wider and longer table only describe it. */
  private static boolean isPairs(List<Line> sample, int first, int later) {
    return sample.get(first).filledSize() == 2
        && sample.get(later).filledSize() > 2
        && Numeral.parse(sample.get(first + 1).cell(0)) == null
        && sample.size() - later > 2 * (later - first);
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
