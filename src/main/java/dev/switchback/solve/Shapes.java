package dev.switchback.solve;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The axes of a formula's values and constraints, by name. A scalar has none. */
public record Shapes(
    Map<String, List<AxisShape>> values, Map<String, List<AxisShape>> constraints) {

  /**
   * One axis.
   *
   * @param keys the columns that its labels are made of, where they are known. With several, each
   *     label is their values with slashes between them
   * @param labels only for a constraint of several axes, whose own list joins them
   */
  public record AxisShape(int size, List<String> keys, @Nullable List<String> labels) {}
}
