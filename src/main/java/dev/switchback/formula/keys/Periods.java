package dev.switchback.formula.keys;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.data.Index;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;

/** Each entry's place in time, among those that any entry has. */
public final class Periods {
  private final String name;
  private final IntFunction<String> labels;
  private final int[] ranks;
  private final int count;
  private final BitSet gaps;

  /** From each entry's code, and each code's place. */
  private Periods(
      String name, IntFunction<String> labels, int[] codes, double[] places, boolean dates) {
    this.name = name;
    this.labels = labels;
    double[] rising = Arrays.stream(places).map(place -> place + 0.0).sorted().distinct().toArray();
    int[] ofCode =
        Arrays.stream(places).mapToInt(place -> Arrays.binarySearch(rising, place + 0.0)).toArray();
    ranks = Arrays.stream(codes).map(code -> ofCode[code]).toArray();
    count = rising.length;
    gaps = Places.gaps(rising, dates);
  }

  /** Empty for text that has no order of its own. */
  public static Optional<Periods> of(Key.Part column) {
    boolean dates = column.values().kind() == DataTable.Kind.DATE;
    return Places.of(column)
        .map(places -> new Periods(column.name(), column::label, column.codes(), places, dates));
  }

  /** Empty unless the axis's labels are places in time. */
  public static Optional<Periods> of(Index axis) {
    String name = Objects.requireNonNullElse(axis.history().name(), "label");
    return Places.of(axis)
        .map(
            places ->
                new Periods(
                    name,
                    axis::label,
                    CompressedRows.range(places.length),
                    places,
                    axis.dates().isPresent()));
  }

  /** How many periods come before this entry's. */
  public int rank(int entry) {
    return ranks[entry];
  }

  /** The entries, earliest first. */
  public int[] sorted() {
    return Key.sortedBy(CompressedRows.range(ranks.length), ranks, count);
  }

  /**
   * Whether a period lies between two entries: one that others have, or that the usual step gives.
   */
  public boolean skips(int earlier, int later) {
    return ranks[later] - ranks[earlier] > 1 || gaps.get(ranks[earlier]);
  }

  /** Such as "week 3". */
  public String describe(int entry) {
    return name + " " + Spelling.quote(labels.apply(entry));
  }
}
