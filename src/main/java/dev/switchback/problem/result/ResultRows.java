package dev.switchback.problem.result;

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
import org.jspecify.annotations.Nullable;

/**
 * Parts of a result as rows of cells, the header first. A cell is a text or a number, and an empty
 * text where there is none. A sweep's runs follow one another, with their parameters in front.
 */
public final class ResultRows {
  private static final String VALUE = "value";

  private ResultRows() {}

  /** A row for each entry of x, with its name or position and its value. */
  public static void point(Result result, Consumer<List<Object>> rows) {
    rows.accept(joined(parameters(result).keySet(), List.of("variable", VALUE)));
    for (Result run : runs(result)) {
      List<String> names = run.variables();
      for (int j = 0; j < run.x().length; j++) {
        rows.accept(
            joined(
                parameters(run).values(), List.of(names == null ? j : names.get(j), run.x()[j])));
      }
    }
  }

  /**
   * One of {@code values}, with a column for each key. A matrix has a column for each of its
   * columns, and any other array a row for each entry.
   */
  public static void value(Result result, String name, Consumer<List<Object>> rows) {
    Function<Result, List<AxisShape>> axes = run -> axes(run, Shapes::values, name);
    List<AxisShape> shown = axes.apply(result);
    if (shown.size() <= 2 && (shown.size() < 2 || shown.get(1).keys().size() < 2)) {
      wide(result, name, shown.stream().limit(1).toList(), rows);
      return;
    }
    rows.accept(joined(parameters(result).keySet(), joined(headers(shown), List.of(VALUE))));
    for (Result run : runs(result)) {
      entries(tree(run, name), axes.apply(run), List.copyOf(parameters(run).values()), rows);
    }
  }

  private static void entries(
      @Nullable Object tree,
      List<AxisShape> axes,
      List<Object> before,
      Consumer<List<Object>> rows) {
    Map<String, @Nullable Object> parts = ValueTree.parts(tree);
    if (parts == null) {
      rows.accept(joined(before, List.of(cell(tree))));
      return;
    }
    parts.forEach(
        (label, part) ->
            entries(
                part,
                axes.subList(1, axes.size()),
                joined(before, keys(axes.get(0), label)),
                rows));
  }

  /** The first axis is absent for a scalar, and in a result that has no shapes. */
  private static void wide(
      Result result, String name, List<AxisShape> first, Consumer<List<Object>> rows) {
    Set<String> columns = new LinkedHashSet<>();
    for (Result run : runs(result)) {
      partsOr(name, tree(run, name))
          .values()
          .forEach(row -> columns.addAll(partsOr(VALUE, row).keySet()));
    }
    boolean keyed = !first.isEmpty() && first.get(0).keys().size() > 1;
    rows.accept(
        joined(
            parameters(result).keySet(),
            joined(keyed ? headers(first) : List.of("label"), columns)));
    for (Result run : runs(result)) {
      partsOr(name, tree(run, name))
          .forEach(
              (label, row) -> {
                Map<String, @Nullable Object> cells = partsOr(VALUE, row);
                List<Object> line =
                    joined(
                        parameters(run).values(), keyed ? KeyLabels.split(label) : List.of(label));
                columns.forEach(column -> line.add(cell(cells.get(column))));
                rows.accept(line);
              });
    }
  }

  /** A row for each entry of a constraint: its keys, its value, its slack and its multiplier. */
  public static void constraint(Result result, String name, Consumer<List<Object>> rows) {
    List<AxisShape> shown = axes(result, Shapes::constraints, name);
    List<String> headers = shown.isEmpty() ? List.of("label") : headers(shown);
    rows.accept(
        joined(
            parameters(result).keySet(), joined(headers, List.of(VALUE, "slack", "multiplier"))));
    for (Result run : runs(result)) {
      run.constraints().stream()
          .filter(report -> report.name().equals(name))
          .forEach(report -> constraint(run, report, rows));
    }
  }

  private static void constraint(
      Result run, Result.ConstraintReport report, Consumer<List<Object>> rows) {
    List<AxisShape> axes = axes(run, Shapes::constraints, report.name());
    double[] values = report.values();
    double[] multipliers = report.multipliers();
    List<@Nullable Double> slacks = report.slacks();
    List<String> labels = report.labels();
    int size = values != null ? values.length : slacks != null ? slacks.size() : 0;
    for (int i = 0; i < size; i++) {
      List<Object> line = new ArrayList<>(parameters(run).values());
      if (axes.size() < 2) {
        String label = labels == null ? Integer.toString(i) : labels.get(i);
        line.addAll(axes.isEmpty() ? List.of(label) : keys(axes.get(0), label));
      }
      for (int k = 0, stride = size; axes.size() >= 2 && k < axes.size(); k++) {
        AxisShape axis = axes.get(k);
        stride /= axis.size();
        int position = i / stride % axis.size();
        line.addAll(
            keys(
                axis,
                axis.labels() == null ? Integer.toString(position) : axis.labels().get(position)));
      }
      line.addAll(
          Arrays.asList(
              cell(values == null ? null : values[i]),
              cell(slacks == null ? null : slacks.get(i)),
              cell(multipliers == null ? null : multipliers[i])));
      rows.accept(line);
    }
  }

  private static List<AxisShape> axes(
      Result run, Function<Shapes, Map<String, List<AxisShape>>> kind, String name) {
    Shapes shapes = run.shapes();
    return shapes == null ? List.of() : kind.apply(shapes).getOrDefault(name, List.of());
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

  private static List<String> keys(AxisShape axis, String label) {
    return axis.keys().size() > 1 ? KeyLabels.split(label) : List.of(label);
  }

  private static @Nullable Object tree(Result run, String name) {
    return run.values() == null ? null : run.values().get(name);
  }

  private static Object cell(@Nullable Object number) {
    return Objects.requireNonNullElse(number, "");
  }

  /** A tree's parts, or a number under the given label. */
  private static Map<String, @Nullable Object> partsOr(String label, @Nullable Object tree) {
    Map<String, @Nullable Object> parts = ValueTree.parts(tree);
    return parts == null ? Collections.singletonMap(label, tree) : parts;
  }

  private static List<Result> runs(Result result) {
    return result.runs() == null ? List.of(result) : result.runs();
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
