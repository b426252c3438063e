package dev.switchback.dataset.reference;

import dev.switchback.format.Table;
import dev.switchback.model.data.RemoteMatrix;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.data.Excerpt;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.RemoteTable;
import dev.switchback.remote.table.RowValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The matrix that a reference takes from a registered dataset, as expressions over its rows. */
record RemoteExcerpt(
    RemoteRows selection,
    RowFilter filter,
    Table table,
    ColumnChoice.Choice choice,
    Datasets.MatrixQuery query)
    implements RemoteMatrix, Excerpt.WithIndicators {
  /** The rows that match and, as for an upload, those that a missing cell leaves undecided. */
  static RemoteRows rows(RemoteTable table, RowFilter filter) {
    List<RowValue> conditions = new ArrayList<>();
    new TreeMap<>(filter.wanted())
        .forEach(
            (column, wanted) ->
                conditions.add(
                    new RowValue.Stored(column)
                        .combine(RowValue.Operator.FILL, RowValue.of(wanted))
                        .is(wanted)));
    return RemoteRows.all(table).where(RowValue.all(conditions));
  }

  @Override
  public List<Integer> used() {
    return IntStream.concat(filter.columns(), choice.picks().columns()).boxed().toList();
  }

  @Override
  public List<RowValue> entries() {
    Picks picks = choice.picks();
    List<RowValue> entries = new ArrayList<>();
    for (int k = 0; k < picks.size(); k++) {
      RowValue cell = new RowValue.Stored(picks.column(k));
      entries.add(
          (picks.level(k) == Picks.NUMBERS ? cell : cell.is(picks.level(k))).times(query.scale()));
    }
    if (query.intercept()) {
      entries.add(RowValue.of(query.scale()));
    }
    return entries;
  }

  @Override
  public int columns() {
    return choice.picks().size() + (query.intercept() ? 1 : 0);
  }

  @Override
  public @Nullable List<String> names() {
    return MatrixExcerpt.names(table, choice, query);
  }

  @Override
  public RemoteMatrix in(RemoteRows rows) {
    return new RemoteExcerpt(rows, filter, table, choice, query);
  }

  @Override
  public void check() {
    FaultList faults = new FaultList();
    choice.strangers().values().forEach(listed -> listed.forEach(faults::add));
    faults.attempt(RemoteMatrix.super::check);
    faults.throwIfAny();
  }

  @Override
  public List<Excerpt.Indicators> indicators() {
    return List.copyOf(choice.wholes().values());
  }

  @Override
  public Excerpt.WithIndicators withValues(Excerpt.Indicators given, List<String> values) {
    return new RemoteExcerpt(
        selection,
        filter,
        table,
        MatrixExcerpt.withValues(choice, given, values, this::levelsIn),
        query);
  }

  private BitSet levelsIn(int column) {
    int levels = table.levels().getOrDefault(column, List.of()).size();
    BitSet held = new BitSet();
    Arrays.stream(Objects.requireNonNull(selection.distinct(new RowValue.Stored(column), levels)))
        .forEach(level -> held.set((int) level));
    return held;
  }
}
