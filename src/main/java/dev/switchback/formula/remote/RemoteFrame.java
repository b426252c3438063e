package dev.switchback.formula.remote;

import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Preparation;
import dev.switchback.formula.data.RemoteValue;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.problem.fault.Words;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.RemoteTable;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.table.DataTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Some rows and columns of a registered table, or a matrix that is computed from them.
 *
 * @param named whether the columns' names label an axis
 */
record RemoteFrame(
    RowScope scope, List<RemoteSeries> columns, boolean named, Preparation preparation)
    implements RemoteValue {
  RemoteFrame {
    if (columns.isEmpty()) {
      throw FormulaException.fault("The table has no column left. Keep at least one.");
    }
  }

  static RemoteFrame of(RemoteTable table) {
    RowScope scope = new RowScope(RemoteRows.all(table), new HashSet<>());
    List<RemoteSeries> columns = new ArrayList<>();
    for (TableColumn column : table.columns()) {
      columns.add(
          new RemoteSeries(
              scope,
              column.name(),
              column.kind(),
              column.levels(),
              new RowValue.Stored(columns.size())));
    }
    return new RemoteFrame(scope, columns, table.named(), Preparation.NONE);
  }

  /** A matrix with these columns, in the map's order. */
  static RemoteFrame of(
      RowScope scope, List<String> names, List<RowValue> values, Preparation preparation) {
    List<RemoteSeries> columns =
        IntStream.range(0, names.size())
            .mapToObj(
                j ->
                    new RemoteSeries(
                        scope, names.get(j), DataTable.Kind.NUMBER, List.of(), values.get(j)))
            .toList();
    return new RemoteFrame(scope, columns, true, preparation);
  }

  Index names() {
    return Index.of(columns.stream().map(RemoteSeries::name).toList());
  }

  Index axis() {
    return named ? names() : Index.of(columns.size());
  }

  RemoteSeries column(String name) {
    return columns.get(names().position(name, "column"));
  }

  RemoteFrame with(List<RemoteSeries> others) {
    return new RemoteFrame(scope, others, named, preparation);
  }

  RemoteFrame without(Set<String> dropped) {
    Set<RemoteSeries> gone = dropped.stream().map(this::column).collect(Collectors.toSet());
    return with(columns.stream().filter(column -> !gone.contains(column)).toList());
  }

  RemoteFrame in(RowScope rows) {
    return new RemoteFrame(
        rows, columns.stream().map(column -> column.in(rows)).toList(), named, preparation);
  }

  /** The columns as numbers. Refuses text, dates and missing cells. */
  List<RowValue> numbers() {
    columns.forEach(RemoteSeries::requireNumbers);
    RemoteSeries.requireComplete(columns);
    return columns.stream().map(RemoteSeries::value).toList();
  }

  /**
   * The same, in the order of a vector's entries, which meet the columns by label or by position.
   */
  List<RowValue> numbersAlong(Argument vector) {
    if (vector.axes().rank() != 1) {
      throw FormulaException.fault(
          vector.span(),
          "%s is %s, but a registered table meets only a vector with an entry for each of its columns. For several fits, declare a vector for each.",
          vector.span(),
          vector.value().description());
    }
    int[] order = Alignment.of(vector.axes().get(0), axis()).order();
    List<RowValue> numbers = numbers();
    if (vector.axes().rows() != numbers.size()) {
      throw vector.expected("a vector of " + Words.count(numbers.size(), "entry"));
    }
    return order == null ? numbers : Arrays.stream(order).mapToObj(numbers::get).toList();
  }

  /** The matrix with a function of each column's position and numbers. */
  RemoteFrame map(BiFunction<Integer, RowValue, RowValue> function) {
    List<RowValue> numbers = numbers();
    return with(
        IntStream.range(0, numbers.size())
            .mapToObj(
                j -> columns.get(j).with(RowAffine.bounded(function.apply(j, numbers.get(j)))))
            .toList());
  }

  @Override
  public String description() {
    return "a registered table of " + Words.count(columns.size(), "column");
  }
}
