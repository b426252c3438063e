package dev.switchback.model.data;

import java.util.List;

/** The axes of an array; none for a scalar. Entries are laid out row by row. */
public record Dimensions(List<Axis> axes) {
  public static final Dimensions SCALAR = new Dimensions(List.of());

  public Dimensions {
    axes = List.copyOf(axes);
  }

  public static Dimensions of(Axis... axes) {
    return new Dimensions(List.of(axes));
  }

  public int size() {
    return axes.stream().mapToInt(Axis::size).reduce(1, Math::multiplyExact);
  }

  public boolean labelled() {
    return axes.stream().anyMatch(axis -> axis.labels() != null);
  }

  /** An entry's labels or positions on all the axes, such as {@code north,Leeds}. */
  public String label(int entry) {
    String[] labels = new String[axes.size()];
    int rest = entry;
    for (int k = labels.length - 1; k >= 0; k--) {
      labels[k] = axes.get(k).label(rest % axes.get(k).size());
      rest /= axes.get(k).size();
    }
    return String.join(",", labels);
  }
}
