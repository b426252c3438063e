package dev.switchback.formula.keys;

import dev.switchback.formula.array.CompressedRows;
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
    int[] groupOf = columns.get(0).workspace().ints(key.size());
    int count = 1;
    for (Key.Part part : key.parts()) {
      count = refine(groupOf, count, part);
    }
    int[] shown = new int[count];
    for (int i = groupOf.length - 1; i >= 0; i--) {
      shown[groupOf[i]] = i;
    }
    if (order == Order.FIRST_SEEN) {
      Arrays.sort(shown);
      int[] places = new int[count];
      IntStream.range(0, count).forEach(g -> places[groupOf[shown[g]]] = g);
      Arrays.setAll(groupOf, i -> places[groupOf[i]]);
    }
    Index groups = Index.of(key.select(shown));
    TextOrder doubt =
        order == Order.DEFAULT
            ? TextOrder.worst(key.parts().stream().map(Key.Part::levels))
            : TextOrder.NONE;
    return new Grouping(groups.with(groups.history().ordered(doubt)), groupOf);
  }

  /** Splits so many groups by one more column, numbers them in order, and returns their count. */
  private static int refine(int[] groupOf, int count, Key.Part part) {
    int[] codes = part.codes();
    int levels = part.levels().size();
    int next = 0;
    if ((long) count * levels <= 2L * codes.length) {
      // A table of all pairs is no larger than the rows, and is quicker than sorting them.
      int[] numbers = new int[count * levels];
      for (int i = 0; i < codes.length; i++) {
        numbers[groupOf[i] * levels + codes[i]] = 1;
      }
      for (int pair = 0; pair < numbers.length; pair++) {
        numbers[pair] = numbers[pair] == 0 ? 0 : next++;
      }
      Arrays.setAll(groupOf, i -> numbers[groupOf[i] * levels + codes[i]]);
      return next;
    }
    long last = -1;
    for (int i :
        Key.sortedBy(
            Key.sortedBy(CompressedRows.range(codes.length), codes, levels), groupOf, count)) {
      long pair = (long) groupOf[i] * levels + codes[i];
      next += pair == last ? 0 : 1;
      last = pair;
      groupOf[i] = next - 1;
    }
    return next;
  }
}
