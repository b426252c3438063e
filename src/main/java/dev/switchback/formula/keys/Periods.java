package dev.switchback.formula.keys;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.data.HiddenLabels;
import dev.switchback.formula.data.Index;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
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

  /** Columns that together give a period, the coarsest first. */
  private static final List<String> UNITS =
      List.of("year", "quarter", "month", "week", "day", "hour");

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
    return Places.of(axis).map(places -> along(axis, places, axis.dates().isPresent()));
  }

  /** By the first column, then by the second, and so on. */
  public static Periods of(List<Periods> columns) {
    return columns.stream().reduce(Periods::then).orElseThrow();
  }

  private Periods then(Periods finer) {
    double[] places =
        IntStream.range(0, ranks.length)
            .mapToDouble(i -> (double) ranks[i] * finer.count + finer.ranks[i])
            .toArray();
    Periods both =
        new Periods(
            name + "/" + finer.name,
            i -> labels.apply(i) + "/" + finer.labels.apply(i),
            CompressedRows.range(places.length),
            places,
            false);
    // Which combinations a calendar has is not known, so only those of other entries show a gap.
    both.gaps.clear();
    return both;
  }

  /** Whether columns of this name usually hold periods. */
  public static boolean isName(@Nullable String column) {
    return column != null && NAME.matcher(column).matches();
  }

  /**
   * The periods that an axis's labels show, or else its table's columns of periods. Empty if the
   * model chose the order, which is then no accident of the file.
   *
   * @param anyNumbers whether labels that are numbers count under any name
   */
  public static Optional<Periods> shownBy(Index axis, boolean anyNumbers) {
    if (axis.history().origin() != null
        || IntStream.range(1, axis.size()).anyMatch(i -> axis.rowId(i) < axis.rowId(i - 1))) {
      return Optional.empty();
    } else if (axis.isLabelled()) {
      boolean periods = anyNumbers || isName(axis.history().name()) || axis.dates().isPresent();
      return inCalendar(axis, true).or(() -> periods ? of(axis) : Optional.empty());
    }
    return axis.table().flatMap(table -> ofTable(table, axis));
  }

  /**
   * The periods that some columns of a key show: one of any name, or several such as year and
   * month.
   */
  public static Optional<Periods> shownBy(List<Key.Part> columns) {
    return combined(
        columns.stream().map(Key.Part::name).toList(),
        j ->
            of(columns.get(j))
                .or(
                    () ->
                        inCalendar(
                            Index.of(new Key(List.of(columns.get(j)))), columns.size() == 1)));
  }

  private static Optional<Periods> ofTable(DataTable table, Index rows) {
    int[] dates =
        IntStream.range(0, table.columns())
            .filter(j -> table.kind(j) == DataTable.Kind.DATE)
            .toArray();
    int[] found =
        dates.length > 0
            ? dates
            : IntStream.range(0, table.columns()).filter(j -> isName(table.name(j))).toArray();
    return combined(
        Arrays.stream(found).mapToObj(table::name).toList(),
        j -> ofColumn(table, found[j], rows, found.length == 1));
  }

  private static Optional<Periods> combined(
      List<String> names, IntFunction<Optional<Periods>> column) {
    List<Integer> units =
        names.stream().map(each -> UNITS.indexOf(each.toLowerCase(Locale.ROOT))).toList();
    if (names.isEmpty() || (names.size() > 1 && units.contains(-1))) {
      return Optional.empty();
    }
    List<Periods> columns =
        IntStream.range(0, names.size())
            .boxed()
            .sorted(Comparator.comparing(units::get))
            .flatMap(j -> column.apply(j).stream())
            .toList();
    return columns.size() < names.size() ? Optional.empty() : Optional.of(of(columns));
  }

  private static Optional<Periods> ofColumn(
      DataTable table, int column, Index rows, boolean alone) {
    Optional<Index> labels = HiddenLabels.column(table, column, rows);
    if (labels.isEmpty() || table.kind(column) == DataTable.Kind.TEXT) {
      return labels.flatMap(texts -> inCalendar(texts, alone).or(() -> of(texts)));
    }
    double[] cells = table.values(column);
    double[] places =
        IntStream.range(0, rows.size()).mapToDouble(i -> cells[rows.rowId(i)]).toArray();
    return Optional.of(along(labels.get(), places, table.kind(column) == DataTable.Kind.DATE));
  }

  /** Names do not say where a year or a week starts, so they only check an order, and give none. */
  private static Optional<Periods> inCalendar(Index axis, boolean alone) {
    return Places.inCalendar(axis, alone)
        .map(
            places -> {
              Periods periods = along(axis, places, false);
              periods.gaps.clear();
              return periods;
            });
  }

  private static Periods along(Index axis, double[] places, boolean dates) {
    String name = Objects.requireNonNullElse(axis.history().name(), "label");
    return new Periods(name, axis::label, CompressedRows.range(places.length), places, dates);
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

  /**
   * Whether they follow no cycle, forwards or backwards, as the hours of several days do. A few
   * jumps are only gaps.
   */
  public boolean areScattered() {
    return 4 * Math.min(jumps(1), jumps(-1)) > ranks.length;
  }

  private long jumps(int direction) {
    return IntStream.range(1, ranks.length)
        .filter(i -> Math.floorMod(direction * (ranks[i] - ranks[i - 1]), count) > 1)
        .count();
  }

  /** The first two entries whose periods fall, such as "week 1 follows week 2". */
  public String firstFall() {
    int at =
        IntStream.range(1, ranks.length)
            .filter(i -> ranks[i] < ranks[i - 1])
            .findFirst()
            .orElseThrow();
    return describe(at) + " follows " + describe(at - 1);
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
