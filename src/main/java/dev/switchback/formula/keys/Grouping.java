package dev.switchback.formula.keys;

import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Series;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The positions of an axis, grouped by the values of some columns.
 *
 * @param groups an axis with one label for each combination that occurs
 * @param groupOf for each position, its group
 */
public record Grouping(Index groups, int[] groupOf) {

  /** The order of the groups. */
  public enum Order {
    /** Sorted, though the model does not say so. */
    DEFAULT,
    SORTED,
    FIRST_SEEN
  }

  /** The columns as a key, with an entry for each position of the axis that they meet. */
  public static Key key(Index axis, List<Series> columns) {
    return new Key(
        columns.stream()
            .map(
                column -> {
                  int[] order = Alignment.of(axis, column.rows()).order();
                  return order == null ? column.part() : column.part().select(order);
                })
            .toList());
  }

  public static Grouping of(Index axis, List<Series> columns, Order order) {
    Key key = key(axis, columns);
    int[] sorted = key.sorted();
    int[] groupOf = columns.get(0).workspace().ints(sorted.length);
    int[] firsts =
        IntStream.range(0, sorted.length)
            .filter(k -> k == 0 || !key.agree(sorted[k - 1], sorted[k]))
            .map(k -> sorted[k])
            .toArray();
    int[] shown = order == Order.FIRST_SEEN ? Arrays.stream(firsts).sorted().toArray() : firsts;
    IntStream.range(0, shown.length).forEach(g -> groupOf[shown[g]] = g);
    for (int k = 1; k < sorted.length; k++) {
      if (key.agree(sorted[k - 1], sorted[k])) {
        groupOf[sorted[k]] = groupOf[sorted[k - 1]];
      }
    }
    Index groups = Index.of(key.select(shown));
    TextOrder doubt =
        order == Order.DEFAULT
            ? TextOrder.worst(key.parts().stream().map(Key.Part::levels))
            : TextOrder.NONE;
    return new Grouping(groups.with(groups.history().ordered(doubt)), groupOf);
  }
}
