package dev.switchback.model.data;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One axis of a variable, an output or a constraint.
 *
 * @param labels distinct, one for each position; null if the axis has none
 * @param keys the names of the columns that the labels are made of, where they are known
 */
public record Axis(int size, @Nullable List<String> labels, List<String> keys) {

  public Axis(int size, @Nullable List<String> labels) {
    this(size, labels, List.of());
  }

  public static Axis of(int size) {
    return new Axis(size, null);
  }

  public static Axis of(List<String> labels) {
    return new Axis(labels.size(), labels);
  }

  /** The label at a position, or the position itself. */
  public String label(int position) {
    return labels == null ? Integer.toString(position) : labels.get(position);
  }
}
