package dev.switchback.problem.result;

import dev.switchback.model.data.Axis;
import dev.switchback.model.report.NamedArray;
import dev.switchback.model.report.Readout;
import dev.switchback.solve.Shapes;
import dev.switchback.solve.run.RowFigures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An array as JSON shows it: a list for an axis without labels, and a map for one with them. */
final class ValueTree {
  private ValueTree() {}

  static @Nullable Object of(NamedArray array) {
    return of(array.shape().axes(), array.entries(), 0, array.entries().length);
  }

  private static @Nullable Object of(List<Axis> axes, double[] entries, int from, int length) {
    if (axes.isEmpty()) {
      return Presenter.finite(entries[from]);
    }
    Axis axis = axes.get(0);
    if (axes.size() == 1 && axis.labels() == null) {
      return new RowFigures(Arrays.copyOfRange(entries, from, from + length));
    }
    List<Axis> inner = axes.subList(1, axes.size());
    int stride = length / Math.max(1, axis.size());
    List<@Nullable Object> list = new ArrayList<>();
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int k = 0; k < axis.size(); k++) {
      Object part = of(inner, entries, from + k * stride, stride);
      if (axis.labels() == null) {
        list.add(part);
      } else {
        map.put(axis.label(k), part);
      }
    }
    return axis.labels() == null ? list : map;
  }

  /** What tells a reader how to take the trees, and the constraints' flat lists, apart. */
  static Shapes shapes(Readout readout) {
    Map<String, List<Shapes.AxisShape>> values = new LinkedHashMap<>();
    Map<String, List<Shapes.AxisShape>> constraints = new LinkedHashMap<>();
    readout.values().forEach(array -> values.put(array.name(), shape(array, false)));
    readout.constraints().stream()
        .map(Readout.ConstraintValues::values)
        .forEach(
            array -> constraints.put(array.name(), shape(array, array.shape().axes().size() > 1)));
    return new Shapes(values, constraints);
  }

  private static List<Shapes.AxisShape> shape(NamedArray array, boolean labels) {
    return array.shape().axes().stream()
        .map(axis -> new Shapes.AxisShape(axis.size(), axis.keys(), labels ? axis.labels() : null))
        .toList();
  }

  /** The parts of a list or a map, by position or label; null for a number. */
  static @Nullable Map<String, @Nullable Object> parts(@Nullable Object tree) {
    Map<String, @Nullable Object> parts = new LinkedHashMap<>();
    if (tree instanceof Map<?, ?> map) {
      map.forEach((label, part) -> parts.put(label.toString(), part));
    } else if (tree instanceof List<?> list) {
      list.forEach(part -> parts.put(Integer.toString(parts.size()), part));
    } else {
      return null;
    }
    return parts;
  }
}
