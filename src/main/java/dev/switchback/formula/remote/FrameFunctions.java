package dev.switchback.formula.remote;

import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Preparation;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.linalg.DataAlgebra;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import dev.switchback.remote.table.Summary;
import dev.switchback.table.DataTable;
import dev.switchback.table.Dates;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions that select from a registered table and prepare it, as they do with an upload. */
final class FrameFunctions {
  private FrameFunctions() {}

  /** The function of this name, or null if there is none. */
  static @Nullable Value apply(Call call, String name, Argument first) {
    RemoteFrame frame = frame(first);
    if (frame == null) {
      return null;
    }
    Function<RemoteFrame, Value> asGiven =
        result -> first.value() instanceof RemoteFrame ? result : result.columns().get(0);
    return switch (name) {
      case "columns" ->
          first.value() instanceof RemoteFrame ? new Value.LabelList(frame.axis(), false) : null;
      case "drop" -> frame.without(names(call));
      case "index" -> frame.without(Set.of(call.get("name").text()));
      case "dropna" -> asGiven.apply(dropna(call, frame));
      case "fillna" ->
          asGiven.apply(
              frame.with(
                  frame.columns().stream()
                      .map(column -> filled(column, call.get("value")))
                      .toList()));
      case "design" -> design(call, frame);
      case "standardize" -> asGiven.apply(standardize(call, frame));
      default -> first.value() instanceof RemoteSeries series ? ofColumn(call, name, series) : null;
    };
  }

  private static @Nullable Value ofColumn(Call call, String name, RemoteSeries series) {
    return switch (name) {
      case "isna" -> RowVector.mask(series.scope(), series.value().present().not());
      case "isin" -> RowMasks.isin(call, series);
      case "unique" ->
          new Value.LabelList(Index.of(List.copyOf(series.indicators().keySet())), false);
      case "indicators" -> {
        Map<String, RowValue> indicators = series.indicators();
        yield RemoteFrame.of(
            series.scope(),
            List.copyOf(indicators.keySet()),
            List.copyOf(indicators.values()),
            Preparation.NONE);
      }
      default -> null;
    };
  }

  /** A table, or a table of one column; null for anything else. */
  private static @Nullable RemoteFrame frame(Argument argument) {
    if (argument.value() instanceof RemoteSeries series) {
      return new RemoteFrame(series.scope(), List.of(series), true, Preparation.NONE);
    } else if (argument.value() instanceof RowVector vector && vector.isData()) {
      return RemoteFrame.of(
          vector.scope(),
          List.of(argument.span().text()),
          List.of(vector.affine().constant()),
          Preparation.NONE);
    }
    return argument.value() instanceof RemoteFrame frame ? frame : null;
  }

  /** The names, or lists of names, that follow a call's first argument. */
  private static Set<String> names(Call call) {
    return call.positional().stream()
        .skip(1)
        .flatMap(argument -> names(argument).stream())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  static List<String> names(Argument argument) {
    return argument.value() instanceof Value.LabelList list
        ? Index.view(list.index().size(), list.index()::label)
        : List.of(argument.text());
  }

  private static RemoteFrame dropna(Call call, RemoteFrame frame) {
    Set<String> named = names(call);
    List<RemoteSeries> columns =
        named.isEmpty() ? frame.columns() : named.stream().map(frame::column).toList();
    RemoteRows rows = frame.scope().rows();
    long[] gaps = rows.gaps(columns.stream().map(RemoteSeries::value).toList());
    List<Integer> gappy = IntStream.range(0, gaps.length).filter(j -> gaps[j] > 0).boxed().toList();
    if (gappy.isEmpty()) {
      return frame;
    }
    RowScope complete =
        frame
            .scope()
            .where(
                RowValue.all(gappy.stream().map(j -> columns.get(j).value().present()).toList()));
    int worst = Collections.max(gappy, Comparator.comparingLong(j -> gaps[j]));
    call.warn(
        "%s left out %d of %s for missing cells. The column %s has the most: %d."
            .formatted(
                call.span(),
                rows.count() - complete.rows().count(),
                Words.count(rows.count(), "row"),
                columns.get(worst).quotedName(),
                gaps[worst]));
    return frame.in(complete);
  }

  /** The column with its gaps filled, if the filler is of its kind. */
  private static RemoteSeries filled(RemoteSeries column, Argument filler) {
    List<String> levels = new ArrayList<>(column.levels());
    double cell = Double.NaN;
    if (filler.value() instanceof Value.Word word) {
      if (!levels.isEmpty() && !levels.contains(word.text())) {
        levels.add(word.text());
      }
      cell =
          column.kind() == DataTable.Kind.DATE
              ? Dates.parse(word.text()).orElse(cell)
              : levels.isEmpty() ? cell : levels.indexOf(word.text());
    } else if (column.kind() == DataTable.Kind.NUMBER
        && filler.axes().rank() == 1
        && filler.axes().get(0).isLabelled()) {
      Index names = filler.axes().get(0);
      cell =
          names.has(column.name())
              ? Canonicalizer.finite(filler.numbers())
                  .values()[names.position(column.name(), "column")]
              : cell;
    } else if (column.kind() == DataTable.Kind.NUMBER) {
      cell = filler.scalar(Double::isFinite, "finite");
    }
    return Double.isNaN(cell)
        ? column
        : new RemoteSeries(
            column.scope(),
            column.name(),
            column.kind(),
            levels,
            column.value().combine(RowValue.Operator.FILL, RowValue.of(cell)));
  }

  private static List<Preparation.Feature> features(RemoteFrame frame) {
    return frame.columns().stream()
        .map(
            column ->
                new Preparation.Feature(
                    column.name(),
                    column.kind() == DataTable.Kind.TEXT
                        ? List.copyOf(column.indicators().keySet())
                        : null))
        .toList();
  }

  private static Preparation preparation(Argument like) {
    return like.value() instanceof RemoteFrame frame
        ? frame.preparation()
        : like.numbers().preparation();
  }

  private static RemoteFrame design(Call call, RemoteFrame frame) {
    Argument like = call.find("like").orElse(null);
    List<Preparation.Feature> features =
        like == null ? features(frame) : preparation(like).features();
    if (features == null) {
      throw FormulaException.fault(
          "`like` must be a matrix that design(…) made. Give that matrix.");
    }
    List<String> names = new ArrayList<>();
    List<RowValue> values = new ArrayList<>();
    for (Preparation.Feature feature : features) {
      RemoteSeries column = frame.column(feature.column());
      List<String> levels = feature.levels();
      if (levels == null) {
        column.requireNumbers();
        names.add(column.name());
        values.add(column.value());
        continue;
      }
      Map<String, RowValue> indicators = new LinkedHashMap<>(column.indicators());
      for (String level : levels.subList(1, levels.size())) {
        names.add(column.name() + "=" + level);
        values.add(indicators.getOrDefault(level, Constant.ZERO));
      }
      levels.forEach(indicators::remove);
      if (!indicators.isEmpty()) {
        throw FormulaException.fault(
            "The column %s has the value %s, which the rows behind `like` do not have, so no coefficient stands for it. Leave its rows out, or correct it.",
            column.quotedName(), Spelling.quote(indicators.keySet().iterator().next()));
      }
    }
    return RemoteFrame.of(frame.scope(), names, values, new Preparation(features, null));
  }

  private static RemoteFrame standardize(Call call, RemoteFrame given) {
    Argument like = call.find("like").orElse(null);
    Preparation.Scaling scaling = like == null ? scaling(given) : preparation(like).scaling();
    if (scaling == null) {
      throw FormulaException.fault(
          "`like` must be a matrix that standardize(…) made. Give that matrix.");
    }
    Index wanted = scaling.columns();
    boolean byLabel =
        like != null && given.named() && wanted.isLabelled() && given.columns().size() > 1;
    RemoteFrame frame =
        byLabel
            ? given.with(
                IntStream.range(0, wanted.size())
                    .mapToObj(j -> given.column(wanted.label(j)))
                    .toList())
            : given;
    if (frame.columns().size() != wanted.size()) {
      throw FormulaException.fault(
          "This has %s, and `like` has %d. Give the same columns.",
          Words.count(frame.columns().size(), "column"), wanted.size());
    }
    DataAlgebra.Moments moments = scaling.moments().get();
    RemoteFrame scaled =
        frame.map(
            (j, column) ->
                column
                    .plus(RowValue.of(-moments.means()[j]))
                    .times(moments.deviations()[j] > 0 ? 1 / moments.deviations()[j] : 1));
    return new RemoteFrame(
        frame.scope(),
        scaled.columns(),
        frame.named(),
        new Preparation(frame.preparation().features(), scaling));
  }

  private static Preparation.Scaling scaling(RemoteFrame frame) {
    List<Summary> summaries = frame.scope().summaries(frame.numbers());
    // A constant column's mean has rounding, which a deviation of its size would blow up.
    DataAlgebra.Moments moments =
        new DataAlgebra.Moments(
            summaries.stream()
                .mapToDouble(each -> each.least() == each.greatest() ? each.least() : each.mean())
                .toArray(),
            summaries.stream()
                .mapToDouble(
                    each ->
                        each.least() == each.greatest()
                            ? 0
                            : Math.sqrt(each.squares() / (double) each.count()))
                .toArray());
    return new Preparation.Scaling(frame.axis(), () -> moments);
  }
}
