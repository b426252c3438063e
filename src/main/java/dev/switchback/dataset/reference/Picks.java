package dev.switchback.dataset.reference;

import dev.switchback.format.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a matrix in order, without its intercept. Each is a dataset's column of numbers or
 * the indicator of one level of a text column; a pick packs the column and the level into a long.
 */
record Picks(long[] picks) {
  /** In place of a level: the column's numbers. */
  static final int NUMBERS = -1;

  /** In place of a level: a value that the column never holds, whose indicator is all zeros. */
  static final int ABSENT = Integer.MAX_VALUE;

  static long pick(int column, int level) {
    return (long) column << Integer.SIZE | Integer.toUnsignedLong(level);
  }

  int size() {
    return picks.length;
  }

  int column(int k) {
    return (int) (picks[k] >> Integer.SIZE);
  }

  int level(int k) {
    return (int) picks[k];
  }

  IntStream columns() {
    return IntStream.range(0, size()).map(this::column);
  }

  /** The picked levels of each text column, in the order in which the columns first occur. */
  Map<Integer, BitSet> indicators() {
    Map<Integer, BitSet> levels = new LinkedHashMap<>();
    for (int k = 0; k < size(); k++) {
      if (level(k) != NUMBERS && level(k) != ABSENT) {
        levels.computeIfAbsent(column(k), column -> new BitSet()).set(level(k));
      }
    }
    return levels;
  }

  String name(Table table, int k) {
    return level(k) == NUMBERS ? table.name(column(k)) : indicatorName(table, column(k), level(k));
  }

  static String indicatorName(Table table, int column, int level) {
    return table.name(column) + "=" + Objects.requireNonNull(table.levels().get(column)).get(level);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Picks that && Arrays.equals(picks, that.picks);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(picks);
  }
}
