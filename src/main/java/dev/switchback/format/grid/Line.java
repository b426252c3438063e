package dev.switchback.format.grid;

import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * A row as text, with the number of the line on which it starts.
 *
 * @param afterGap whether an empty line lies just above it
 */
public record Line(long number, List<String> cells, boolean afterGap) {
  private static final int MOST_SAMPLED = 200;
  private static final int FEWEST_SAMPLED = 12;
  private static final int MOST_SAMPLED_CHARS = 1 << 17;
  private static final Pattern DASHES = Pattern.compile("[-–—=_+|: ]*");

  public String cell(int j) {
    return j < cells.size() ? cells.get(j) : "";
  }

  /** The number of cells without the empty ones at the end. */
  int filledSize() {
    int size = cells.size();
    while (size > 0 && cells.get(size - 1).isEmpty()) {
      size--;
    }
    return size;
  }

  /** The cells that are not empty. */
  List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  public boolean isComment() {
    return cell(0).equals("#") ? cells.size() == 1 : cell(0).startsWith("# ");
  }

  boolean isDashes() {
    return cells.stream().allMatch(cell -> DASHES.matcher(cell).matches());
  }

  String quoted() {
    return Spelling.quote(String.join(" ", filled()));
  }

  /** Adds a grid's first rows to the list, so that they are kept if a later one is refused. */
  public static void sample(Grid.Rows rows, List<Line> lines) throws IOException {
    long chars = 0;
    for (GridRow row = rows.next(); row != null; row = rows.next()) {
      lines.add(row.toLine());
      chars += row.length() + row.size();
      int few = chars > MOST_SAMPLED_CHARS * FEWEST_SAMPLED ? FEWEST_SAMPLED / 2 : FEWEST_SAMPLED;
      if (lines.size() >= (chars > MOST_SAMPLED_CHARS ? few : MOST_SAMPLED)) {
        return;
      }
    }
  }

  /** The number of fields that most cells' lines have. */
  public static int usualWidth(List<Line> lines) {
    Map<Integer, Long> cells = new TreeMap<>(Comparator.reverseOrder());
    lines.stream()
        .filter(line -> !line.isComment())
        .forEach(line -> cells.merge(line.cells().size(), (long) line.cells().size(), Long::sum));
    return cells.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(1);
  }
}
