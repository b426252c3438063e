package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.ComputedTable;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.remote.RemoteFunctions;
import dev.switchback.model.data.DataValue;
import dev.switchback.model.data.RemoteColumn;
import dev.switchback.model.data.RemoteMatrix;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.remote.RemoteTable;
import dev.switchback.table.DataTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The request's {@code data} as values. Each is made when a model first names it. */
public final class RequestData {
  private final Map<String, DataValue> given = new LinkedHashMap<>();
  private final Map<String, Value> made = new HashMap<>();
  private final Set<String> counted = new HashSet<>();
  private final Datasets datasets;
  private final Workspace workspace;

  public RequestData(Map<String, DataValue> data, Datasets datasets, Workspace workspace) {
    data.forEach((name, value) -> given.put(Index.key(name), value));
    this.datasets = datasets;
    this.workspace = workspace;
  }

  /** Other data. What was made of a value that is the same object in both is shared. */
  public RequestData with(Map<String, DataValue> data, Datasets from) {
    RequestData next = new RequestData(data, from, workspace);
    IdentityHashMap<DataValue, String> names = new IdentityHashMap<>();
    next.given.forEach((name, value) -> names.put(value, name));
    made.forEach(
        (name, value) -> {
          if (name.equals(names.get(given.get(name)))) {
            next.made.put(name, value);
          }
        });
    return next;
  }

  Set<String> names() {
    return given.keySet();
  }

  /** The names that a model has used so far. */
  Set<String> made() {
    return made.keySet();
  }

  /** The data that are single numbers, which a sweep may replace. */
  public Map<String, Double> numbers() {
    Map<String, Double> numbers = new LinkedHashMap<>();
    given.forEach(
        (name, value) -> {
          if (value instanceof DataValue.Scalar scalar) {
            numbers.put(name, scalar.value());
          }
        });
    return numbers;
  }

  Value get(String name) {
    Value value =
        made.computeIfAbsent(name, key -> make(key, Objects.requireNonNull(given.get(key))));
    // Data that an earlier request made may still be computed with anew.
    if (counted.add(name)) {
      workspace.meter().allowForData(size(value));
    }
    return value;
  }

  private static double size(Value value) {
    if (value instanceof Frame frame) {
      return (double) frame.axes().rows() * frame.axes().columns();
    } else if (value instanceof Series series) {
      return series.rows().size();
    }
    return value instanceof Numbers numbers ? numbers.cells().entries() : 0;
  }

  private Value make(String name, DataValue value) {
    if (value instanceof DataValue.Scalar scalar) {
      return Numbers.of(workspace, scalar.value());
    } else if (value instanceof DataValue.Column column) {
      return column.source() instanceof RemoteColumn remote
          ? RemoteFunctions.column(name, remote, workspace)
          : vector(name, column.source());
    } else if (value instanceof DataValue.Mask mask) {
      return Numbers.mask(workspace, Axes.of(Index.of(mask.flags().length)), i -> mask.flags()[i]);
    } else if (value instanceof DataValue.Block block) {
      return Numbers.of(
          workspace, new Axes(block.lengths().stream().map(Index::of).toList()), block::entries);
    } else if (value instanceof DataValue.Grid grid) {
      MatrixSource source = grid.source();
      if (source instanceof RemoteMatrix remote) {
        return RemoteFunctions.matrix(remote, workspace);
      }
      List<String> names = source.names();
      Index columns = names == null ? Index.of(source.columns()) : Index.of(names);
      return new Numbers(
          Axes.of(Index.of(source.rows()), columns), DataCells.stored(workspace, source, null));
    } else if (value instanceof DataValue.StoredTable stored) {
      RemoteTable remote = datasets.remote(stored.dataset());
      return remote != null
          ? RemoteFunctions.table(remote, stored.index(), stored.column(), workspace)
          : table(datasets.table(stored.dataset()), stored.index(), stored.column());
    }
    DataValue.WrittenTable written = (DataValue.WrittenTable) value;
    List<ComputedTable.Content> contents = new ArrayList<>();
    written
        .columns()
        .forEach((column, cells) -> contents.add(ComputedTable.Content.of(column, cells)));
    int rows = written.columns().values().iterator().next().size();
    return table(new ComputedTable(rows, contents), written.index(), written.column());
  }

  private Value vector(String name, ColumnSource source) {
    List<String> levels = source.levels();
    Index index = Index.of(source.rows());
    if (levels == null) {
      return Numbers.of(workspace, Axes.of(index), source::read);
    }
    List<String> cells =
        Arrays.stream(source.read()).mapToObj(cell -> levels.get((int) cell)).toList();
    return Series.of(workspace, ComputedTable.Content.of(name, cells), index);
  }

  private Value table(DataTable table, @Nullable String index, @Nullable String column) {
    if (table.rows() == 0) {
      throw fault("The table has no rows. Give it at least one.");
    }
    Frame frame = Frame.of(workspace, table);
    frame = index == null ? frame : frame.indexedBy(List.of(index));
    if (column != null) {
      return frame.column(column);
    }
    // A file of one column without a name is a vector, as a one-dimensional .npy is.
    return !table.named() && table.columns() == 1 ? frame.column(0) : frame;
  }
}
