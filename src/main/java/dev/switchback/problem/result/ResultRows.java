package dev.switchback.problem.result;

import dev.switchback.method.Status;
import dev.switchback.model.data.KeyLabels;
import dev.switchback.solve.Result;
import dev.switchback.solve.Shapes;
import dev.switchback.solve.Shapes.AxisShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A part of a result as rows of cells, the header first. A cell is a text, a number or a truth
 * value, and an empty text where there is none. A sweep's runs follow one another, with their
 * parameters in front. Unless every run is a proved answer, each row ends in its run's status.
 */
final class ResultRows {
  private static final String VALUE = "value";
  private static final String LABEL = "label";
  private static final List<String> FIGURES =
      List.of(VALUE, "limit", "slack", "binding", "multiplier");
  private static final AxisShape UNKNOWN = new AxisShape(0, List.of(), null);

  private final Result result;
  private final Consumer<List<Object>> rows;
  private final boolean proved;

  ResultRows(Result result, Consumer<List<Object>> rows) {
    this.result = result;
    this.rows = rows;
    proved =
        runs(result).stream()
            .allMatch(run -> run.status() == Status.OPTIMAL || run.status() == Status.GUARANTEED);
  }

  /** A row for each entry of x, with its name or position and its value. */
  void point() {
    header(List.of("variable", VALUE));
    for (Result run : runs(result)) {
      List<String> names = run.variables();
      for (int j = 0; j < run.x().length; j++) {
        row(run, List.of(names == null ? j : names.get(j), run.x()[j]));
      }
    }
  }

  /**
   * One of {@code values}, with a column for each key. A matrix of up to so many columns keeps
   * them, and any other array has a row for each entry.
   */
  void value(String name, int mostColumns) {
    List<AxisShape> shown = axes(result, Shapes::values, name);
    if (shown.size() <= 2 && (shown.size() < 2 || shown.get(1).keys().size() < 2)) {
      Set<String> columns = new LinkedHashSet<>();
      for (Result run : runs(result)) {
        partsOr(name, tree(run, name))
            .values()
            .forEach(row -> columns.addAll(partsOr(VALUE, row).keySet()));
      }
      if (columns.size() <= mostColumns) {
        wide(name, shown.isEmpty() ? UNKNOWN : shown.get(0), columns);
        return;
      }
    }
    // A result from before release 0.3.0 has no shapes, and at most two axes.
    List<AxisShape> axes = shown.isEmpty() ? List.of(UNKNOWN, UNKNOWN) : shown;
    header(joined(headers(axes), List.of(VALUE)));
    runs(result).forEach(run -> entries(run, tree(run, name), axes, List.of()));
  }

  private void entries(Result run, @Nullable Object tree, List<AxisShape> axes, List<Object> keys) {
    Map<String, @Nullable Object> parts = ValueTree.parts(tree);
    if (parts == null) {
      row(run, joined(joined(keys, Collections.nCopies(headers(axes).size(), "")), cells(tree)));
      return;
    }
    AxisShape axis = axes.isEmpty() ? UNKNOWN : axes.get(0);
    List<AxisShape> inner = axes.stream().skip(1).toList();
    parts.forEach((label, part) -> entries(run, part, inner, joined(keys, keys(axis, label))));
  }

  private void wide(String name, AxisShape first, Set<String> columns) {
    header(joined(first.keys().size() > 1 ? headers(List.of(first)) : List.of(LABEL), columns));
    for (Result run : runs(result)) {
      partsOr(name, tree(run, name))
          .forEach(
              (label, row) -> {
                Map<String, @Nullable Object> cells = partsOr(VALUE, row);
                row(
                    run,
                    joined(keys(first, label), cells(columns.stream().map(cells::get).toArray())));
              });
    }
  }

  /** A row for each entry of these constraints, with a column for each key that any of them has. */
  void constraints(Predicate<String> wanted) {
    Set<String> keys = new LinkedHashSet<>();
    for (Result run : runs(result)) {
      run.constraints().stream()
          .filter(report -> wanted.test(report.name()))
          .forEach(report -> keys.addAll(headers(run, report)));
    }
    header(joined(joined(List.of("constraint"), keys), FIGURES));
    for (Result run : runs(result)) {
      run.constraints().stream()
          .filter(report -> wanted.test(report.name()))
          .forEach(report -> constraint(run, report, List.copyOf(keys)));
    }
  }

  private void constraint(Result run, Result.ConstraintReport report, List<String> columns) {
    List<AxisShape> axes = axes(run, Shapes::constraints, report.name());
    int[] places = headers(run, report).stream().mapToInt(columns::indexOf).toArray();
    double[] values = report.values();
    double[] multipliers = report.multipliers();
    boolean[] binding = report.binding();
    List<@Nullable Double> limits = report.limits();
    List<@Nullable Double> slacks = report.slacks();
    int size = values != null ? values.length : slacks != null ? slacks.size() : 0;
    for (int i = 0; i < size; i++) {
      List<Object> line = joined(List.of(report.name()), Collections.nCopies(columns.size(), ""));
      List<String> keys = keys(axes, report.labels(), i, size);
      for (int k = 0; k < places.length; k++) {
        line.set(1 + places[k], keys.get(k));
      }
      line.addAll(
          cells(
              values == null ? null : values[i],
              limits == null ? null : limits.get(i),
              slacks == null ? null : slacks.get(i),
              binding == null ? null : binding[i],
              multipliers == null ? null : multipliers[i]));
      row(run, line);
    }
  }

  /** The rows and bounds that cannot hold together, each with how far it alone must move. */
  void conflicts() {
    header(List.of("name", "row or bound", "loosen by"));
    for (Result run : runs(result)) {
      for (Result.Conflict row : orNone(run.conflict())) {
        row(
            run,
            cells(row.name(), Objects.requireNonNullElse(row.label(), row.row()), row.loosenBy()));
      }
      for (Result.ConflictBound bound : orNone(run.conflictBounds())) {
        row(run, cells(bound.name(), bound.side() + " " + bound.bound(), bound.loosenBy()));
      }
    }
  }

  /** A row for each run, with its objective and the bound on it. */
  void outcomes() {
    header(List.of("objective", "lower bound", "upper bound", "gap"));
    for (Result run : runs(result)) {
      Double objective = hasPoint(run) ? run.objective() : null;
      row(run, cells(objective, run.lowerBound(), run.upperBound(), run.gap()));
    }
  }

  /** An infeasible or unbounded problem has no answer, only the point where the method stopped. */
  static boolean hasPoint(Result run) {
    return run.status() != Status.INFEASIBLE && run.status() != Status.UNBOUNDED;
  }

  static List<Result> runs(Result result) {
    return result.runs() == null ? List.of(result) : result.runs();
  }

  private void header(List<?> cells) {
    emit(parameters(result).keySet(), cells, "status");
  }

  private void row(Result run, List<?> cells) {
    emit(parameters(run).values(), cells, String.valueOf(run.status()));
  }

  private void emit(Collection<?> parameters, List<?> cells, String status) {
    List<Object> line = joined(parameters, cells);
    if (!proved) {
      line.add(status);
    }
    rows.accept(line);
  }

  /** The keys of entry i of a constraint. */
  private static List<String> keys(
      List<AxisShape> axes, @Nullable List<String> labels, int i, int size) {
    if (axes.size() < 2) {
      return keys(axes.isEmpty() ? UNKNOWN : axes.get(0), label(labels, i));
    }
    List<String> keys = new ArrayList<>();
    int stride = size;
    for (AxisShape axis : axes) {
      stride /= axis.size();
      keys.addAll(keys(axis, label(axis.labels(), i / stride % axis.size())));
    }
    return keys;
  }

  private static List<String> keys(AxisShape axis, String label) {
    return axis.keys().size() > 1 ? KeyLabels.split(label) : List.of(label);
  }

  private static String label(@Nullable List<String> labels, int position) {
    return labels == null ? Integer.toString(position) : labels.get(position);
  }

  private static List<AxisShape> axes(
      Result run, Function<Shapes, Map<String, List<AxisShape>>> kind, String name) {
    Shapes shapes = run.shapes();
    return shapes == null ? List.of() : kind.apply(shapes).getOrDefault(name, List.of());
  }

  private static List<String> headers(Result run, Result.ConstraintReport report) {
    List<AxisShape> axes = axes(run, Shapes::constraints, report.name());
    boolean plain = axes.size() < 2 && axes.stream().allMatch(axis -> axis.keys().isEmpty());
    return plain ? List.of(LABEL) : headers(axes);
  }

  /** Each key's name, or else its axis's number. None occurs twice. */
  private static List<String> headers(List<AxisShape> axes) {
    Set<String> headers = new LinkedHashSet<>();
    for (int k = 0; k < axes.size(); k++) {
      for (String key : axes.get(k).keys().isEmpty() ? List.of("axis" + k) : axes.get(k).keys()) {
        String header = key;
        while (header.equals(VALUE) || !headers.add(header)) {
          header += "_";
        }
      }
    }
    return List.copyOf(headers);
  }

  private static @Nullable Object tree(Result run, String name) {
    return run.values() == null ? null : run.values().get(name);
  }

  private static List<Object> cells(@Nullable Object... cells) {
    return Arrays.stream(cells).map(cell -> cell == null ? (Object) "" : cell).toList();
  }

  private static <T> List<T> orNone(@Nullable List<T> list) {
    return list == null ? List.of() : list;
  }

  /** A tree's parts, or a number under the given label. */
  private static Map<String, @Nullable Object> partsOr(String label, @Nullable Object tree) {
    Map<String, @Nullable Object> parts = ValueTree.parts(tree);
    return parts == null ? Collections.singletonMap(label, tree) : parts;
  }

  private static Map<String, Double> parameters(Result run) {
    return run.parameters() == null ? Map.of() : run.parameters();
  }

  private static List<Object> joined(Collection<?> first, Collection<?> rest) {
    List<Object> all = new ArrayList<>(first);
    all.addAll(rest);
    return all;
  }
}
