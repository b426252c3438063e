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
   * By name, where these columns and the filter's have no value, as positions among the kept rows.
   */
  Map<String, BitSet> gaps(IntStream columns) {
    Table table = dataset.table();
    Map<String, BitSet> gaps = new LinkedHashMap<>();
    for (int j :
        IntStream.concat(filter.columns(), columns)
            .filter(table.gaps()::containsKey)
            .distinct()
            .toArray()) {
      BitSet missing = dataset.missingRows(j);
      BitSet positions = new BitSet();
      for (int row = kept.nextSetBit(0), i = 0; row >= 0; row = kept.nextSetBit(row + 1), i++) {
        positions.set(i, missing.get(row));
      }
      if (!positions.isEmpty()) {
        gaps.put(table.name(j), positions);
      }
    }
    return gaps;
  }

  void refuseMissing(IntStream columns, String pointer) {
    MissingCells.refuse(dataset, filter.columns(), kept, "/where", true);
    MissingCells.refuse(dataset, columns, kept, pointer, true);
  }
}
