package dev.switchback.formula.data;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Workspace;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An array made of another's entries: broadcast, transposed, reordered or chosen.
 *
 * @param axes of the result
 * @param source for each entry of the result, the entry that it copies; null if the same one
 */
public record Gather(Axes axes, @Nullable IntUnaryOperator source) {

  public int source(int entry) {
    return source == null ? entry : source.applyAsInt(entry);
  }

  /** The entries themselves if nothing moves, and otherwise a new array. */
  public double[] apply(double[] entries, Workspace workspace) {
    if (source == null) {
      return entries;
    }
    double[] gathered = workspace.doubles(axes.size());
    for (int k = 0; k < gathered.length; k++) {
      gathered[k] = entries[source.applyAsInt(k)];
    }
    return gathered;
  }

  public Numbers apply(Numbers numbers) {
    Workspace workspace = numbers.workspace();
    if (source == null && axes.rows() == numbers.axes().rows()) {
      return numbers.with(axes);
    }
    Numbers gathered = Numbers.of(workspace, axes, () -> apply(numbers.values(), workspace));
    return numbers.isMask() ? gathered.asMask() : gathered;
  }

  /** The matrix that does the same to an array of the given size. */
  public CompressedRows matrix(int sourceSize, Workspace workspace) {
    int[] picks =
        sourceSize == 1 ? workspace.ints(axes.size()) : workspace.ints(axes.size(), this::source);
    return CompressedRows.selection(picks, sourceSize);
  }
}
