package dev.switchback.formula.expression;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Offsets;
import dev.switchback.formula.data.Placement;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.keys.Grouping;
import dev.switchback.formula.syntax.FormulaException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which entries a reduction takes together: all, those along an axis, or those with one key. */
public final class Groups {
  private final Axes axes;
  private final int entries;
  private final IntUnaryOperator group;
  private final Lazy<CompressedRows> ofEntry;
  private final Lazy<CompressedRows> members;

  private Groups(Workspace workspace, Axes source, Axes axes, IntUnaryOperator group) {
    this.axes = axes;
    this.group = group;
    entries = (int) Math.min(Integer.MAX_VALUE, (long) source.rows() * source.columns());
    ofEntry =
        new Lazy<>(() -> CompressedRows.selection(workspace.ints(source.size(), group), count()));
    members =
        new Lazy<>(
            () -> count() == 1 ? CompressedRows.ones(source.size()) : ofEntry.get().transposed());
  }

  /**
   * From the arguments {@code axis}, {@code by}, {@code sort} and {@code keepdims}, if it has them.
   */
  public static Groups of(Call call, Axes source) {
    Optional<Argument> by = call.find("by");
    if (by.isPresent()) {
      Optional<Integer> axis = call.axis(source.rank());
      return FormulaException.within(by.get().span(), () -> byKey(call, source, axis, by.get()));
    }
    Set<Integer> reduced = call.axes(source.rank());
    boolean keep = call.find("keepdims").map(flag -> flag.scalar() != 0).orElse(false);
    int[] left =
        IntStream.range(0, source.rank()).filter(k -> keep || !reduced.contains(k)).toArray();
    List<Index> kept = new ArrayList<>();
    for (int k : left) {
      Index own = source.get(k);
      boolean trailing = reduced.stream().allMatch(other -> other < k);
      kept.add(
          reduced.contains(k) ? Index.ADDED : keep ? own : own.with(own.history().left(trailing)));
    }
    Axes axes = new Axes(kept);
    Offsets group = Offsets.between(source, axes);
    for (int k = 0; k < left.length; k++) {
      group = reduced.contains(left[k]) ? group : group.with(left[k], k, position -> position);
    }
    return new Groups(call.workspace(), source, axes, group);
  }

  private static Groups byKey(Call call, Axes source, Optional<Integer> given, Argument by) {
    if (source.rank() == 0) {
      throw fault("A scalar has no entries to group. Leave out `by`.");
    }
    List<Series> keys = by.columns(source);
    int axis = given.orElseGet(() -> axisOf(keys.get(0).rows(), source));
    Grouping grouping = Grouping.of(source.get(axis), keys, call.groupOrder());
    Axes axes = source.with(axis, grouping.groups());
    int[] groupOf = grouping.groupOf();
    return new Groups(
        call.workspace(),
        source,
        axes,
        Offsets.along(source, axes, axis, position -> groupOf[position]));
  }

  /** The first axis that the keys belong to, or else the first that is as long. */
  static int axisOf(Index keys, Axes source) {
    int[] fitting = Placement.matches(keys, source);
    return IntStream.concat(
            Arrays.stream(fitting),
            IntStream.concat(
                IntStream.range(0, source.rank())
                    .filter(k -> Alignment.related(source.get(k), keys)),
                IntStream.range(0, source.rank()).filter(k -> source.get(k).size() == keys.size())))
        .findFirst()
        .orElse(source.rank() - 1);
  }

  /** Of the result: one entry for each group. */
  public Axes axes() {
    return axes;
  }

  public int count() {
    return axes.size();
  }

  /** How many entries each group has, unless they are grouped by key. */
  public int length() {
    return entries / count();
  }

  public int groupOf(int entry) {
    return group.applyAsInt(entry);
  }

  /** A row for each group, with a 1 for each of its entries. */
  public CompressedRows members() {
    return members.get();
  }

  /** Each group's sum. */
  public LinearForm sum(LinearForm form) {
    return form.map(members());
  }

  /** Each group's mean. */
  public LinearForm mean(LinearForm form) {
    if (count() == 1) {
      return sum(form).times(1.0 / entries);
    }
    return sum(form)
        .times(IntStream.range(0, count()).mapToDouble(g -> 1.0 / members().length(g)).toArray());
  }

  /** From one entry for each group, the group's entry for each member. */
  public LinearForm spread(LinearForm form, Canonicalizer model) {
    return model.spread(form, ofEntry.get());
  }

  /** The entries, group after group. */
  public LinearForm inRuns(LinearForm form) {
    return count() == 1 ? form : form.select(members().entryColumns());
  }

  /** A scalar for each group, from a function of runs of one length. */
  public LinearForm byLength(LinearForm form, BiFunction<LinearForm, Integer, LinearForm> ofRuns) {
    Map<Integer, List<Integer>> byLength =
        IntStream.range(0, count())
            .boxed()
            .collect(Collectors.groupingBy(members()::length, TreeMap::new, Collectors.toList()));
    if (byLength.size() == 1) {
      return ofRuns.apply(inRuns(form), length());
    }
    List<LinearForm> parts = new ArrayList<>();
    byLength.forEach(
        (length, groups) -> {
          int[] chosen = groups.stream().mapToInt(g -> g).toArray();
          int[] picks = Arrays.stream(chosen).flatMap(g -> Arrays.stream(entries(g))).toArray();
          CompressedRows places = CompressedRows.selection(chosen, count()).transposed();
          parts.add(ofRuns.apply(form.select(picks), length).map(places));
        });
    return LinearForm.sum(parts);
  }

  /** A scalar for each group, from the group's entries. */
  public LinearForm each(LinearForm form, UnaryOperator<LinearForm> reduction) {
    if (count() == 1) {
      return reduction.apply(form);
    }
    return LinearForm.stack(
        IntStream.range(0, count())
            .mapToObj(g -> reduction.apply(form.select(entries(g))))
            .toList());
  }

  /** The entries of one group. */
  public int[] entries(int of) {
    CompressedRows rows = members();
    return IntStream.range(rows.start(of), rows.start(of + 1)).map(rows::column).toArray();
  }
}
