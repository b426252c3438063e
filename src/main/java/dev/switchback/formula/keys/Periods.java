package dev.switchback.formula.keys;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.data.HiddenLabels;
import dev.switchback.formula.data.Index;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Each entry's place in time, among those that any entry has. */
public final class Periods {
  private static final Pattern NAME =
      Pattern.compile("(?i)t|(date|time|period|step|hour|day|week|month|quarter|year)s?");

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

  /** Whether columns of this name usually hold periods. */
  public static boolean isName(@Nullable String column) {
    return column != null && NAME.matcher(column).matches();
  }

  /**
   * The periods that an axis's labels show, or else its table's one column of periods. Empty if the
   * model chose the order, which is then no accident of the file.
   *
   * @param anyNumbers whether labels that are numbers count under any name
   */
  public static Optional<Periods> shownBy(Index axis, boolean anyNumbers) {
    if (axis.history().origin() != null
        || IntStream.range(1, axis.size()).anyMatch(i -> axis.rowId(i) < axis.rowId(i - 1))) {
      return Optional.empty();
    } else if (axis.isLabelled()) {
      return anyNumbers || isName(axis.history().name()) || axis.dates().isPresent()
          ? of(axis)
          : Optional.empty();
    }
    return axis.table().flatMap(table -> ofTable(table, axis));
  }

  private static Optional<Periods> ofTable(DataTable table, Index rows) {
    int[] found =
        IntStream.range(0, table.columns())
            .filter(j -> table.kind(j) == DataTable.Kind.DATE || isName(table.name(j)))
            .toArray();
    if (found.length != 1 || table.missing(found[0]) > 0) {
      return Optional.empty();
    }
    int column = found[0];
    Optional<Index> labels = HiddenLabels.column(table, column, rows);
    if (labels.isEmpty() || table.kind(column) == DataTable.Kind.TEXT) {
      return labels.flatMap(Periods::of);
    }
    double[] cells = table.values(column);
    double[] places =
        IntStream.range(0, rows.size()).mapToDouble(i -> cells[rows.rowId(i)]).toArray();
    return Optional.of(
        new Periods(
            table.name(column),
            labels.get()::label,
            CompressedRows.range(places.length),
            places,
            table.kind(column) == DataTable.Kind.DATE));
  }

  /** Whether no two entries have one period. */
  public boolean areDistinct() {
    return count == ranks.length;
  }

  /** Whether they are distinct, and neither rise nor fall. */
  public boolean areShuffled() {
    return areDistinct()
        && IntStream.range(0, count).anyMatch(i -> ranks[i] != i)
        && IntStream.range(0, count).anyMatch(i -> ranks[i] != count - 1 - i);
  }

  public String name() {
    return name;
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
