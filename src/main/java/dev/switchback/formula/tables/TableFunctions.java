package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Choosing a table's columns, and naming its axes. */
public final class TableFunctions {
  public static final Builtin DROP =
      Builtin.data(
          "drop(t, name, …)",
          "A table or a matrix without these columns, or a vector or a list without these labels",
          TableFunctions::drop);

  public static final Builtin INDEX =
      Builtin.data(
          "index(t, name)",
          "The table with that column as its rows' labels",
          call -> {
            Frame frame = call.get("t").frame();
            String name = call.get("name").text();
            return FormulaException.within(call.get("name").span(), () -> index(frame, name));
          });

  public static final Builtin SORT =
      Builtin.data(
          "sort(t, name)",
          "The rows in rising order of that column, such as by date. Ties keep their order",
          TableFunctions::sort);

  public static final Builtin ROWS =
      Builtin.data("rows(t)", "The first axis of a table or an array", call -> axis(call, 0));

  public static final Builtin COLUMNS =
      Builtin.data("columns(t)", "The second axis of a table or a matrix", call -> axis(call, 1));

  public static final Builtin LEN =
      Builtin.data(
          "len(x)",
          "The length of the first axis, or of a list",
          call -> call.number(axes(call.get("x"), 0).rows()));

  public static final Builtin UNIQUE =
      Builtin.data(
          "unique(column)",
          "A column's distinct values in sorted order, as labels",
          call -> {
            Series series = call.get("column").series();
            List<String> labels = Arrays.stream(series.distinct()).mapToObj(series::label).toList();
            return new Value.LabelList(Index.of(labels), false);
          });

  private TableFunctions() {}

  /** A table that is already indexed by the column stays as it is. */
  public static Frame index(Frame frame, String name) {
    return frame.isIndexedBy(name)
        ? frame
        : frame.indexedBy(frame.names().position(name, "column"));
  }

  private static Value sort(Call call) {
    Frame frame = call.get("t").frame();
    String name = call.get("name").text();
    Series key = FormulaException.within(call.get("name").span(), () -> frame.column(name));
    key.requireComplete();
    double[] cells = key.cells();
    Comparator<Integer> rising =
        key.kind() == DataTable.Kind.TEXT
            ? Comparator.comparing(i -> key.label(cells[i]))
            : Comparator.comparingDouble(i -> cells[i] + 0.0);
    int[] order =
        IntStream.range(0, cells.length).boxed().sorted(rising).mapToInt(i -> i).toArray();
    return frame.select(order, frame.rows().select(order));
  }

  private static Axes axes(Argument argument, int axis) {
    Axes axes = argument.axes();
    if (axes.rank() <= axis) {
      throw argument.expected(axis == 0 ? "a table or an array" : "a table or a matrix");
    }
    return axes;
  }

  private static Value axis(Call call, int axis) {
    return new Value.LabelList(axes(call.get("t"), axis).get(axis).detached(), false);
  }

  private static Value drop(Call call) {
    Argument target = call.get("t");
    Index names;
    if (target.value() instanceof Frame frame) {
      names = frame.names();
    } else if (target.value() instanceof Value.LabelList list) {
      names = list.index();
    } else {
      names = axes(target, 0).get(target.axes().rank() - 1);
    }
    BitSet dropped = positions(call, names);
    int[] kept = IntStream.range(0, names.size()).filter(j -> !dropped.get(j)).toArray();
    if (kept.length == 0) {
      throw fault("%s leaves nothing. Keep at least one.", call.span());
    } else if (target.value() instanceof Frame frame) {
      return frame.withColumns(kept);
    } else if (target.value() instanceof Value.LabelList list) {
      return new Value.LabelList(names.select(kept), list.written());
    }
    Axes axes = target.axes().with(target.axes().rank() - 1, names.select(kept));
    boolean matrix = axes.rank() == 2;
    return Rearrangement.take(
        call, target.operand(), axes, matrix ? null : kept, matrix ? kept : null);
  }

  /** The positions of the names, or lists of names, that follow a call's first argument. */
  static BitSet positions(Call call, Index names) {
    BitSet positions = new BitSet();
    for (Argument argument : call.positional().subList(1, call.positional().size())) {
      List<String> given =
          argument.value() instanceof Value.LabelList list
              ? Index.view(list.index().size(), list.index()::label)
              : List.of(argument.text());
      for (String name : given) {
        positions.set(
            FormulaException.within(argument.span(), () -> names.position(name, "column")));
      }
    }
    return positions;
  }
}
