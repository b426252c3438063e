package dev.switchback.formula.remote;

import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Preparation;
import dev.switchback.formula.data.RemoteValue;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.model.data.RemoteColumn;
import dev.switchback.model.data.RemoteMatrix;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.RemoteTable;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import dev.switchback.remote.table.Summary;
import dev.switchback.table.DataTable;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The way into this package: registered tables as values, and the functions that take them. */
public final class RemoteFunctions {
  private RemoteFunctions() {}

  /** A whole table, without the column that would label its rows, or just one column of it. */
  public static Value table(
      RemoteTable table, @Nullable String index, @Nullable String column, Workspace workspace) {
    workspace.hold(table);
    RemoteFrame frame = RemoteFrame.of(table);
    if (column != null) {
      return frame.column(column);
    }
    return index == null ? frame : frame.without(Set.of(index));
  }

  public static Value matrix(RemoteMatrix matrix, Workspace workspace) {
    List<String> names =
        Objects.requireNonNullElseGet(
            matrix.names(), () -> Index.view(matrix.columns(), j -> "c" + j));
    RemoteFrame frame =
        RemoteFrame.of(
            scope(matrix.selection(), workspace), names, matrix.entries(), Preparation.NONE);
    return new RemoteFrame(
        frame.scope(), frame.columns(), matrix.names() != null, Preparation.NONE);
  }

  public static Value column(String name, RemoteColumn column, Workspace workspace) {
    List<String> levels = column.levels();
    return new RemoteSeries(
        scope(column.selection(), workspace),
        name,
        levels == null ? DataTable.Kind.NUMBER : DataTable.Kind.TEXT,
        levels == null ? List.of() : levels,
        column.value());
  }

  private static RowScope scope(RemoteRows rows, Workspace workspace) {
    workspace.hold(rows.table());
    return new RowScope(rows, new HashSet<>());
  }

  public static boolean concerns(List<Argument> arguments) {
    return arguments.stream().anyMatch(argument -> argument.value() instanceof RemoteValue);
  }

  /** The function with the same parameters, for arguments among which is a registered table's. */
  public static Builtin of(Builtin function) {
    return new Builtin(
        function.signature(),
        function.curvature(),
        function.summary(),
        call -> apply(call, function));
  }

  private static Value apply(Call call, Builtin function) {
    String name = function.name();
    Argument first = call.get(function.signature().split("[(,)]", -1)[1]);
    if (call.find("by").isPresent() || call.find("keepdims").isPresent()) {
      throw unsupported(call);
    } else if (name.equals("where") || name.equals("maximum") || name.equals("minimum")) {
      return choice(call, name);
    } else if (!(first.value() instanceof RemoteValue)) {
      return withLocalLike(call, function);
    }
    RowScope scope = RowVector.scopeOf(List.of(first));
    Value result =
        name.equals("len")
            ? call.number(scope.rows().count())
            : FrameFunctions.apply(call, name, first);
    UnaryOperator<RowVector> loss = RowLosses.of(call, name);
    if (result != null) {
      return result;
    } else if (first.value() instanceof RemoteFrame frame) {
      return loss == null
          ? ofColumns(call, name, frame)
          : frame.map((j, column) -> loss.apply(RowVector.of(scope, column)).data(call));
    } else if (first.value() instanceof RowOffsets offsets
        && name.equals("norm2")
        && call.axis(2).equals(Optional.of(1))) {
      return RowVector.of(scope, new RowVector.Multiple(Constant.ONE, null, offsets.points()));
    }
    result =
        loss == null
            ? RowReductions.apply(call, name, () -> RowVector.from(scope, first))
            : loss.apply(RowVector.from(scope, first));
    if (result == null) {
      throw unsupported(call);
    }
    return result;
  }

  /** New rows from an upload, prepared as a registered table was. */
  private static Value withLocalLike(Call call, Builtin function) {
    Argument like = call.find("like").orElseThrow(() -> unsupported(call));
    if (!(like.value() instanceof RemoteFrame frame)
        || (function.name().equals("design")
                ? frame.preparation().features()
                : frame.preparation().scaling())
            == null) {
      throw FormulaException.fault(
          like.span(),
          "`like` must be a matrix that %s(…) made. Give that matrix.",
          function.name());
    }
    Numbers standIn =
        Numbers.generate(call.workspace(), Axes.of(Index.of(1), frame.axis()), k -> 0)
            .preparedBy(frame.preparation());
    call.replace("like", new Argument(standIn, like.span(), call.workspace()));
    return function.body().apply(call);
  }

  private static Value choice(Call call, String name) {
    List<Argument> arguments =
        name.equals("where")
            ? List.of(call.get("mask"), call.get("a"), call.get("b"))
            : call.positional();
    RowScope scope = RowVector.scopeOf(arguments);
    if (!name.equals("where")) {
      RowValue direction = RowValue.of(name.equals("maximum") ? 1 : -1);
      return arguments.stream()
          .map(each -> RowVector.from(scope, each).times(direction))
          .reduce((a, b) -> RowLosses.maximum(call, a, b))
          .orElseThrow()
          .times(direction);
    }
    RowValue mask = RowMasks.condition(call, scope, arguments.get(0));
    RowVector yes = RowVector.from(scope, arguments.get(1));
    RowVector no = RowVector.from(scope, arguments.get(2));
    return yes.isData() && no.isData()
        ? RowVector.of(scope, new RowValue.Choice(mask, yes.data(call), no.data(call)))
        : yes.times(mask).plus(no.times(mask.not()));
  }

  /** A statistic of each column, in one scan. */
  private static Value ofColumns(Call call, String name, RemoteFrame frame) {
    double lost = call.find("ddof").map(Argument::scalar).orElse(0.0);
    ToDoubleFunction<Summary> statistic =
        switch (name) {
          case "sum" -> Summary::sum;
          case "mean" -> Summary::mean;
          case "min" -> Summary::least;
          case "max" -> Summary::greatest;
          case "var" -> each -> each.squares() / ((double) each.count() - lost);
          case "std" -> each -> Math.sqrt(each.squares() / ((double) each.count() - lost));
          default -> throw unsupported(call);
        };
    if (!call.axis(2).equals(Optional.of(0))) {
      throw unsupported(call);
    }
    double[] values =
        frame.scope().summaries(frame.numbers()).stream().mapToDouble(statistic).toArray();
    return Numbers.of(call.workspace(), Axes.of(frame.axis()), () -> values);
  }

  static FormulaException unsupported(Call call) {
    return FormulaException.fault(
        "%s cannot run on Spark, where a registered table's rows have no order and are seen one at a time. Use selections by mask, arithmetic, X @ b, losses and reductions over all rows, as docs/spark.md lists them, or upload the data.",
        call.span());
  }
}
