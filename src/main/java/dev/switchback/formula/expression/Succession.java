package dev.switchback.formula.expression;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Offsets;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.keys.Grouping;
import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.Periods;
import dev.switchback.formula.keys.TextOrder;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which entry follows which along an axis: within the groups of {@code by}, as {@code order} says.
 */
public final class Succession {
  private final Axes axes;
  private final int axis;
  private final @Nullable Grouping grouping;

  /** The positions, group after group, each in its order. */
  private final int[] sequence;

  /** For each position, where it stands in the sequence. */
  private final int[] steps;

  /** Where each group starts in the sequence, and where the last one ends. */
  private final int[] starts;

  private final boolean natural;

  /** What a function asks of the order. */
  public enum Use {
    /** All earlier entries count, so a missing period changes nothing. */
    RUNNING,
    /**
     * Each entry meets its neighbour. Without by and order, only labels that plainly are periods
     * count.
     */
    DIFFERENCE,
    LAG
  }

  private Succession(Axes axes, int axis, @Nullable Grouping grouping, int[] byTime) {
    this.axes = axes;
    this.axis = axis;
    this.grouping = grouping;
    int groups = grouping == null ? 1 : grouping.groups().size();
    sequence = grouping == null ? byTime : Key.sortedBy(byTime, grouping.groupOf(), groups);
    steps = new int[sequence.length];
    starts = new int[groups + 1];
    for (int k = 0; k < sequence.length; k++) {
      steps[sequence[k]] = k;
      starts[groupOf(k) + 1]++;
    }
    for (int group = 0; group < groups; group++) {
      starts[group + 1] += starts[group];
    }
    natural = IntStream.range(0, sequence.length).allMatch(step -> sequence[step] == step);
  }

  /** From the arguments {@code x}, {@code axis}, {@code by} and {@code order}. */
  public static Succession of(Call call, Use use) {
    Axes axes = call.operand("x").axes();
    if (axes.rank() == 0) {
      throw call.get("x").expected("a vector or a matrix");
    }
    Optional<List<Series>> by = call.find("by").map(keys -> keys.columns(axes));
    Optional<List<Series>> order = call.find("order").map(columns -> columns.columns(axes));
    int axis =
        call.axis(axes.rank())
            .or(() -> order.or(() -> by).map(keys -> Groups.axisOf(keys.get(0).rows(), axes)))
            .orElse(0);
    Index along = axes.get(axis);
    call.workspace().reserve(4.0 * Integer.BYTES * along.size());
    Grouping grouping =
        by.map(
                keys ->
                    FormulaException.within(
                        call.get("by").span(),
                        () -> Grouping.of(along, keys, Grouping.Order.SORTED)))
            .orElse(null);
    if (order.isPresent()) {
      return FormulaException.within(
          call.get("order").span(),
          () -> {
            Periods periods =
                Periods.of(
                    Grouping.key(along, order.get()).parts().stream()
                        .map(Succession::periods)
                        .toList());
            Succession found = new Succession(axes, axis, grouping, periods.sorted());
            found.check(call, periods, use);
            return found;
          });
    }
    Succession found = new Succession(axes, axis, grouping, CompressedRows.range(along.size()));
    found.checkOwnOrder(call, by.orElse(List.of()), use);
    return found;
  }

  private static Periods periods(Key.Part column) {
    return Periods.of(column)
        .orElseThrow(
            () ->
                fault(
                    "The column %s holds text that says nothing certain of an order. Write order= with numbers, dates or texts such as W7, or leave it out to take the rows as they stand.",
                    Spelling.quote(column.name())));
  }

  /** Refuses a period that a group has twice, and warns of one that a lag steps over. */
  private void check(Call call, Periods periods, Use use) {
    int gaps = 0;
    int first = -1;
    for (int step = 0, group = 0; step < sequence.length; step++) {
      group += step == starts[group + 1] ? 1 : 0;
      int position = sequence[step];
      int before = step == starts[group] ? -1 : sequence[step - 1];
      if (before >= 0 && periods.rank(before) == periods.rank(position)) {
        throw fault(
            "%s occurs more than once%s, so those entries have no order. Write by= with every column that tells them apart, or add them up with sum(…, by=…). To take the rows as they stand, write order=arange(len(x)).",
            periods.describe(position), within(position));
      } else if (before >= 0 && periods.skips(before, position) && gaps++ == 0) {
        first = position;
      }
    }
    if (gaps > 0 && use != Use.RUNNING) {
      call.warn(
          "%s steps over %s in its periods: %s follows %s%s, and they count as neighbours. If a period is missing, add its row to the table."
              .formatted(
                  call.span(),
                  Words.count(gaps, "gap"),
                  periods.describe(first),
                  periods.describe(earlier(first, 1)),
                  within(first)));
    }
  }

  /** Without {@code order} the entries run as they stand, which their labels may belie. */
  private void checkOwnOrder(Call call, List<Series> by, Use use) {
    Index along = axes.get(axis);
    boolean strict = use == Use.LAG || !by.isEmpty();
    Optional<Periods> periods = labelled(along, by, strict);
    int back = periods.map(this::firstFall).orElse(-1);
    if (back >= 0) {
      String doubt =
          "%s takes the entries as they stand, but %s follows %s%s. Write order= with a column of numbers or dates, or order=arange(len(x)) to keep this order."
              .formatted(
                  call.span(),
                  periods.get().describe(back),
                  periods.get().describe(earlier(back, 1)),
                  within(back));
      if (strict || periods.get().areShuffled()) {
        throw fault("%s", doubt);
      }
      call.warn(doubt);
    } else if (strict && periods.isPresent()) {
      check(call, periods.get(), use);
    }
  }

  /** The periods that the axis's labels or its table show. */
  private Optional<Periods> labelled(Index along, List<Series> by, boolean strict) {
    Key key = along.key();
    if (key != null) {
      List<Key.Part> free =
          key.parts().stream()
              .filter(part -> by.stream().noneMatch(column -> column.name().equals(part.name())))
              .toList();
      Optional<Periods> periods = Periods.shownBy(free);
      if (free.size() > 1 && periods.isEmpty()) {
        throw fault(
            "The entries have the keys %s, so this would run from one group into the next. Write by= and order=, as in by=\"%s\", order=\"%s\".",
            String.join("/", key.names()), free.get(0).name(), free.get(free.size() - 1).name());
      } else if (!free.isEmpty()) {
        if (along.history().order() != TextOrder.NONE) {
          free.forEach(part -> TextOrder.refuseSorted(part.levels()));
        }
        return periods;
      }
    }
    TextOrder.refuseSorted(along);
    return Periods.shownBy(along, strict)
        .filter(periods -> strict || periods.areDistinct() || periods.areScattered());
  }

  /** The first position whose period is earlier than the one before it, or −1. */
  private int firstFall(Periods periods) {
    return Arrays.stream(sequence)
        .filter(
            position ->
                earlier(position, 1) >= 0
                    && periods.rank(position) < periods.rank(earlier(position, 1)))
        .findFirst()
        .orElse(-1);
  }

  private String within(int position) {
    return grouping == null
        ? ""
        : " for " + Spelling.quote(grouping.groups().label(groupOf(position)));
  }

  public Axes axes() {
    return axes;
  }

  public int axis() {
    return axis;
  }

  /** One label for each group; null without {@code by}. */
  public @Nullable Index groups() {
    return grouping == null ? null : grouping.groups();
  }

  public int groupOf(int position) {
    return grouping == null ? 0 : grouping.groupOf()[position];
  }

  /** How many entries its group has before this position. */
  public int rank(int position) {
    return steps[position] - starts[groupOf(position)];
  }

  /** How many entries its group has. */
  public int length(int position) {
    return starts[groupOf(position) + 1] - starts[groupOf(position)];
  }

  /** The mean length of a group. */
  public double meanLength() {
    return (double) sequence.length / (starts.length - 1);
  }

  /** The position so many places earlier in its group, or −1. A negative count looks ahead. */
  public int earlier(int position, int places) {
    long rank = (long) rank(position) - places;
    return rank < 0 || rank >= length(position) ? -1 : sequence[steps[position] - places];
  }

  /** The same, wrapping round. */
  public int wrapped(int position, int places) {
    return sequence[
        starts[groupOf(position)]
            + Math.floorMod((long) rank(position) - places, length(position))];
  }

  /** The positions that have at least so many before them. Refuses to leave none. */
  public int[] after(int count) {
    int[] kept =
        IntStream.range(0, sequence.length).filter(position -> rank(position) >= count).toArray();
    if (kept.length == 0) {
      throw fault(
          "This needs %s in a row, and %s. Check the count and the axis.",
          Words.count(count + 1L, "entry"),
          grouping == null ? "the axis has " + sequence.length : "no group has so many");
    }
    return kept;
  }

  /** The axis of those positions. */
  public Index indexOf(int[] kept) {
    Index along = axes.get(axis);
    return natural && grouping == null ? along.slice(kept[0], along.size()) : along.filter(kept);
  }

  /** The entries in sequence, so that each comes after the one before it. */
  public Gather inSequence() {
    return new Gather(
        axes, natural ? null : Offsets.along(axes, axes, axis, step -> sequence[step]));
  }

  /** From entries in sequence back to their own places. */
  public Gather inPlace() {
    return new Gather(
        axes, natural ? null : Offsets.along(axes, axes, axis, position -> steps[position]));
  }

  /** Among the entries in sequence, the one before an entry; −1 at the start of a group. */
  public IntUnaryOperator previous() {
    int stride = axes.stride(axis);
    return entry -> rank(sequence[entry / stride % sequence.length]) == 0 ? -1 : entry - stride;
  }
}
