package dev.switchback.dataset.reference;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.data.Excerpt;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The matrix that a reference takes. */
final class MatrixExcerpt implements Excerpt.OfMatrix {
  static final String INTERCEPT = "intercept";

  private final ChosenRows chosen;
  private final ColumnChoice.Choice choice;
  private final Datasets.MatrixQuery query;
  private final Table table;
  private final Picks picks;
  private final MatrixPlan plan;

  MatrixExcerpt(ChosenRows chosen, ColumnChoice.Choice choice, Datasets.MatrixQuery query) {
    this.chosen = chosen;
    this.choice = choice;
    this.query = query;
    table = chosen.dataset().table();
    picks = choice.picks();
    plan = new MatrixPlan(chosen.dataset(), chosen.kept(), picks, query.intercept(), query.scale());
  }

  @Override
  public int rows() {
    return plan.rows();
  }

  @Override
  public int columns() {
    return plan.columns();
  }

  /**
   * Where the file has no names, made-up ones help only if the columns are not simply the file's.
   */
  @Override
  public @Nullable List<String> names() {
    return names(table, choice, query);
  }

  static @Nullable List<String> names(
      Table table, ColumnChoice.Choice choice, Datasets.MatrixQuery query) {
    Picks picks = choice.picks();
    if (table.header() == null
        && query.columns() == null
        && !query.intercept()
        && choice.wholes().isEmpty()) {
      return null;
    }
    String[] names = new String[picks.size() + (query.intercept() ? 1 : 0)];
    Arrays.setAll(
        names,
        k ->
            k == picks.size()
                ? INTERCEPT
                : picks.level(k) == Picks.ABSENT ? "" : picks.name(table, k));
    for (Indicators group : choice.wholes().values()) {
      for (int k = 0; k < group.values().size(); k++) {
        names[group.first() + k] = group.column() + "=" + group.values().get(k);
      }
    }
    return List.of(names);
  }

  @Override
  public Memory memory() {
    return plan.memory();
  }

  @Override
  public Datasets.Lease open() {
    check();
    return plan.open();
  }

  @Override
  public RowOrigin origin() {
    return chosen.origin();
  }

  @Override
  public Map<String, BitSet> gaps() {
    return chosen.gaps(picks.columns().distinct().toArray(), false);
  }

  @Override
  public void check() {
    FaultList faults = new FaultList();
    choice.strangers().values().forEach(listed -> listed.forEach(faults::add));
    faults.attempt(() -> chosen.refuseUnusable(picks.columns().distinct().toArray(), false, ""));
    faults.throwIfAny();
  }

  @Override
  public OfMatrix without(BitSet positions) {
    return new MatrixExcerpt(chosen.without(positions), choice, query);
  }

  @Override
  public List<Indicators> indicators() {
    return List.copyOf(choice.wholes().values());
  }

  @Override
  public OfMatrix withValues(Indicators given, List<String> values) {
    return new MatrixExcerpt(
        chosen,
        withValues(
            choice, given, values, column -> chosen.dataset().levelsIn(column, chosen.kept())),
        query);
  }

  /**
   * The same choice with other indicators. The function gives the levels that the rows hold in a
   * column.
   */
  static ColumnChoice.Choice withValues(
      ColumnChoice.Choice choice,
      Indicators given,
      List<String> values,
      IntFunction<BitSet> levelsIn) {
    int column =
        choice.wholes().entrySet().stream()
            .filter(whole -> whole.getValue().equals(given))
            .findAny()
            .orElseThrow()
            .getKey();
    Map<String, Integer> unmatched = new LinkedHashMap<>();
    for (int k = 0; k < given.values().size(); k++) {
      unmatched.put(given.values().get(k), choice.picks().level(given.first() + k));
    }
    int[] levels =
        values.stream()
            .mapToInt(value -> Objects.requireNonNullElse(unmatched.remove(value), Picks.ABSENT))
            .toArray();
    if (!unmatched.isEmpty()) {
      BitSet held = levelsIn.apply(column);
      unmatched.values().removeIf(level -> !held.get(level));
    }
    if (!unmatched.isEmpty()) {
      throw StoredDataset.invalid(
          "",
          "The column %s holds %s, which no variable stands for: the variables here are for %s. Leave such rows out. If the value is the baseline, put %s in \"except\"; if it needs a variable, list all of them in \"variables\"."
              .formatted(
                  Spelling.quote(given.column()),
                  Spelling.list(unmatched.keySet()),
                  Spelling.list(values),
                  Spelling.quote(given.column() + "=" + unmatched.keySet().iterator().next())));
    }
    return choice.replacing(column, values, levels);
  }

  @Override
  public List<String> labelWarnings() {
    return RowLabels.warnings(chosen, choice, query.columns() != null);
  }

  @Override
  public List<String> rankWarnings() {
    return Collinearity.warnings(chosen.dataset(), chosen.kept(), picks, query.intercept());
  }
}
