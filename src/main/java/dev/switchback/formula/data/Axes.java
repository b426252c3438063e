package dev.switchback.formula.data;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Workspace;
import dev.switchback.model.data.Dimensions;
import dev.switchback.problem.fault.Words;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The shape of an array: no axis, one or two. Entries lie row by row. */
public record Axes(List<Index> indices) {
  public static final Axes SCALAR = new Axes(List.of());

  public Axes {
    if (indices.size() > 2) {
      throw fault(
          "This has %d axes, and an array has at most 2. Use one matrix for each position of the third.",
          indices.size());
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

  /** The length of the second axis; 1 for a scalar or a vector. */
  public int columns() {
    return rank() < 2 ? 1 : get(1).size();
  }

  /** How many entries there are. Refuses more than one array can hold. */
  public int size() {
    return Workspace.length((long) rows() * columns());
  }

  public boolean isSingle() {
    return rows() == 1 && columns() == 1;
  }

  public String description() {
    return switch (rank()) {
      case 0 -> "a scalar";
      case 1 -> "a vector of " + Words.count(rows(), "entry");
      default -> "a " + rows() + " × " + columns() + " matrix";
    };
  }

  /** Such as " at [north, 2]"; nothing for a scalar. */
  public String place(long entry) {
    return switch (rank()) {
      case 0 -> "";
      case 1 -> " at [" + get(0).label((int) entry) + "]";
      default ->
          " at [%s, %s]"
              .formatted(
                  get(0).label((int) (entry / columns())), get(1).label((int) (entry % columns())));
    };
  }

  /** An entry's labels or positions, such as "north,Leeds"; null if no axis has labels. */
  public @Nullable String label(int entry) {
    if (indices.stream().noneMatch(Index::isLabelled)) {
      return null;
    }
    return rank() == 1
        ? get(0).label(entry)
        : get(0).label(entry / columns()) + "," + get(1).label(entry % columns());
  }

  public Dimensions toShape() {
    return new Dimensions(indices.stream().map(Index::toAxis).toList());
  }
}
