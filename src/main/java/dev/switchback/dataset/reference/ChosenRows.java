package dev.switchback.dataset.reference;

import dev.switchback.format.Table;
import dev.switchback.problem.data.Excerpt;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The rows that a reference takes, with the missing cells that it would meet in them. */
record ChosenRows(LoadedDataset dataset, Excerpt.RowOrigin origin, RowFilter filter, BitSet kept) {
  static ChosenRows of(LoadedDataset dataset, Map<String, Object> where, RowFilter filter) {
    BitSet kept = dataset.rows(filter);
    return new ChosenRows(
        dataset, new Excerpt.RowOrigin(dataset.stored().id(), where, kept), filter, kept);
  }

  /** Without the rows at these positions among the kept ones. */
  ChosenRows without(BitSet positions) {
    BitSet rest = new BitSet();
    for (int row = kept.nextSetBit(0), i = 0; row >= 0; row = kept.nextSetBit(row + 1), i++) {
      rest.set(row, !positions.get(i));
    }
    return new ChosenRows(dataset, origin, filter, rest);
  }

  /**
   * By name, where these columns and the filter's have no usable value, as positions among the kept
   * rows.
   *
   * @param bounds whether infinity is usable
   */
  Map<String, BitSet> gaps(int[] columns, boolean bounds) {
    Table table = dataset.table();
    Map<Integer, BitSet> unusable = new LinkedHashMap<>();
    IntStream.concat(filter.columns(), IntStream.of(columns))
        .filter(table.gaps()::containsKey)
        .forEach(j -> unusable.computeIfAbsent(j, key -> (BitSet) dataset.missingRows(j).clone()));
    IntStream.of(columns)
        .filter(j -> !bounds && table.infinite().containsKey(j))
        .forEach(j -> unusable.computeIfAbsent(j, key -> new BitSet()).or(dataset.infiniteRows(j)));
    Map<String, BitSet> gaps = new LinkedHashMap<>();
    for (Map.Entry<Integer, BitSet> column : unusable.entrySet()) {
      BitSet missing = column.getValue();
      BitSet positions = new BitSet();
      for (int row = kept.nextSetBit(0), i = 0; row >= 0; row = kept.nextSetBit(row + 1), i++) {
        positions.set(i, missing.get(row));
      }
      if (!positions.isEmpty()) {
        gaps.put(table.name(column.getKey()), positions);
      }
    }
    return gaps;
  }

  void refuseUnusable(int[] columns, boolean bounds, String pointer) {
    MissingCells.refuse(dataset, filter.columns(), kept, "/where", true);
    MissingCells.refuse(dataset, IntStream.of(columns), kept, pointer, true);
    if (!bounds) {
      MissingCells.refuseInfinite(dataset, IntStream.of(columns), kept, pointer);
    }
  }
}
