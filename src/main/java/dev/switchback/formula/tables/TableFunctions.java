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
import dev.switchback.formula.keys.Grouping;
import dev.switchback.formula.keys.Key;
import dev.switchback.formula.keys.TextOrder;
import dev.switchback.formula.syntax.FormulaException;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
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
          "index(t, name=None)",
          "The table with a column, or a list of columns, as its rows' labels. Without one, each row's number from 1",
          TableFunctions::index);

  public static final Builtin SORT =
      Builtin.data(
          "sort(t, name)",
          "The rows in rising order of that column, such as by date, or of a list of columns. Ties keep their order",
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
          "unique(column, sort=None)",
          "The distinct values of a column, or combinations of a list of columns, as labels: sorted, or with `sort=False` as they first appear",
          call -> {
            List<Series> columns = call.get("column").columns(Axes.SCALAR);
            Index rows = columns.get(0).rows();
            return new Value.LabelList(
                Grouping.of(rows, columns, call.groupOrder()).groups(), false);
          });

  private TableFunctions() {}

  private static Value index(Call call) {
    Frame frame = call.get("t").frame();
    Argument name = call.find("name").orElse(null);
    if (name == null) {
      return frame.numbered();
    }
    List<String> names = texts(name);
    if (Set.copyOf(names).size() < names.size()) {
      throw name.expected("a list of different columns");
    }
    return FormulaException.within(name.span(), () -> frame.indexedBy(names));
  }

  private static List<String> texts(Argument argument) {
    if (argument.value() instanceof Value.ColumnList) {
      throw argument.expected("a list of names in quotes, such as [\"site\", \"week\"],");
    }
    return argument.value() instanceof Value.LabelList list
        ? Index.view(list.index().size(), list.index()::label)
        : List.of(argument.text());
  }

  private static Value sort(Call call) {
    Frame frame = call.get("t").frame();
    Argument name = call.get("name");
    List<Key.Part> parts =
        FormulaException.within(
            name.span(),
            () -> texts(name).stream().map(each -> frame.column(each).part()).toList());
    int[] order = new Key(parts).sorted();
    Index rows = frame.rows().select(order);
    // The model asks for this order, so only one that plainly misleads is held against it.
    boolean misleads =
        TextOrder.worst(parts.stream().map(Key.Part::levels)) == TextOrder.MISLEADING;
    return frame.select(
        order, rows.with(rows.history().ordered(misleads ? TextOrder.MISLEADING : TextOrder.NONE)));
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
    return Rearrangement.along(
        call, target.operand(), target.axes().rank() - 1, names.filter(kept), kept);
  }

  /** The positions of the names, or lists of names, that follow a call's first argument. */
  static BitSet positions(Call call, Index names) {
    BitSet positions = new BitSet();
    for (Argument argument : call.positional().subList(1, call.positional().size())) {
      for (String name : texts(argument)) {
        positions.set(
            FormulaException.within(argument.span(), () -> names.position(name, "column")));
      }
    }
    return positions;
  }
}
