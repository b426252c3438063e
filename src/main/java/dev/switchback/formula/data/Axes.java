package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Workspace;
import dev.switchback.model.data.Dimensions;
import dev.switchback.problem.fault.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The shape of an array: up to six axes. Entries lie row by row, the last axis running fastest. */
public record Axes(List<Index> indices) {
  public static final Axes SCALAR = new Axes(List.of());

  public static final int MOST = 6;

  public Axes {
    if (indices.size() > MOST) {
      throw fault(
          "This has %d axes, and an array has at most %d. Use a long table with a column for each key, and `variable x[rows(t)]`.",
          indices.size(), MOST);
    }
    indices = List.copyOf(indices);
  }

  public static Axes of(Index... indices) {
    return new Axes(List.of(indices));
  }

  public int rank() {
    return indices.size();
  }

  public Index get(int axis) {
    return indices.get(axis);
  }

  /** The same with one axis replaced. */
  public Axes with(int axis, Index index) {
    List<Index> changed = new ArrayList<>(indices);
    changed.set(axis, index);
    return new Axes(changed);
  }

  /** The length of the first axis; 1 for a scalar. */
  public int rows() {
    return rank() == 0 ? 1 : get(0).size();
  }

  /** The same without one axis. */
  public Axes without(int axis) {
    List<Index> changed = new ArrayList<>(indices);
    changed.remove(axis);
    return new Axes(changed);
  }

  /** The entries in a row: the product of the lengths after the first. */
  public int columns() {
    return stride(0);
  }

  /** How many entries lie between two neighbours along an axis. */
  public int stride(int axis) {
    int stride = 1;
    for (int k = axis + 1; k < rank(); k++) {
      stride = Workspace.length((long) stride * get(k).size());
    }
    return stride;
  }

  /** How many entries there are. Refuses more than one array can hold. */
  public int size() {
    return Workspace.length((long) rows() * columns());
  }

  public boolean isSingle() {
    return indices.stream().allMatch(index -> index.size() == 1);
  }

  public String description() {
    String lengths =
        indices.stream().map(index -> "" + index.size()).collect(Collectors.joining(" × "));
    return switch (rank()) {
      case 0 -> "a scalar";
      case 1 -> "a vector of " + Words.count(rows(), "entry");
      case 2 -> "a " + lengths + " matrix";
      default -> "a " + lengths + " array";
    };
  }

  /** Such as " at [north, 2]"; nothing for a scalar. */
  public String place(long entry) {
    return rank() == 0 ? "" : " at [" + labels(entry, ", ") + "]";
  }

  /** An entry's labels or positions, such as "north,Leeds"; null if no axis has labels. */
  public @Nullable String label(int entry) {
    return indices.stream().noneMatch(Index::isLabelled) ? null : labels(entry, ",");
  }

  private String labels(long entry, String separator) {
    return IntStream.range(0, rank())
        .mapToObj(k -> get(k).label((int) (entry / stride(k) % get(k).size())))
        .collect(Collectors.joining(separator));
  }

  public Dimensions toShape() {
    return new Dimensions(indices.stream().map(Index::toAxis).toList());
  }
}
