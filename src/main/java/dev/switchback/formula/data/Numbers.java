package dev.switchback.formula.data;

import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** An array of data, with its axes. A mask holds 1 for true and 0 for false. */
public final class Numbers implements Operand {
  private final Axes axes;
  private final DataCells cells;
  private final boolean mask;
  private final Preparation preparation;
  private final boolean fromColumn;

  public Numbers(Axes axes, DataCells cells) {
    this(axes, cells, false, Preparation.NONE);
  }

  private Numbers(Axes axes, DataCells cells, boolean mask, Preparation preparation) {
    this(axes, cells, mask, preparation, false);
  }

  private Numbers(
      Axes axes, DataCells cells, boolean mask, Preparation preparation, boolean fromColumn) {
    this.fromColumn = fromColumn;
    this.preparation = preparation;
    this.axes = axes;
    this.cells = cells;
    this.mask = mask;
  }

  public static Numbers of(Workspace workspace, double number) {
    return of(workspace, Axes.SCALAR, () -> new double[] {number});
  }

  /** From entries row by row, computed when they are first needed. */
  public static Numbers of(Workspace workspace, Axes axes, Supplier<double[]> entries) {
    return new Numbers(axes, DataCells.dense(workspace, axes.rows(), axes.columns(), entries));
  }

  /** From a rule for each entry. */
  public static Numbers generate(Workspace workspace, Axes axes, IntToDoubleFunction entry) {
    return of(
        workspace,
        axes,
        () -> {
          double[] entries = workspace.doubles(axes.size());
          Arrays.setAll(entries, entry);
          return entries;
        });
  }

  public static Numbers mask(Workspace workspace, Axes axes, IntPredicate entry) {
    return generate(workspace, axes, k -> entry.test(k) ? 1 : 0).asMask();
  }

  @Override
  public Axes axes() {
    return axes;
  }

  public DataCells cells() {
    return cells;
  }

  public Workspace workspace() {
    return cells.workspace();
  }

  public boolean isMask() {
    return mask;
  }

  public Numbers asMask() {
    return new Numbers(axes, cells, true, preparation);
  }

  /** Whether they are a column's values after arithmetic, such as t.week - 1. */
  public boolean isFromColumn() {
    return fromColumn;
  }

  public Numbers fromColumn() {
    return new Numbers(axes, cells, mask, preparation, true);
  }

  /** The same cells under other axes of the same lengths. */
  public Numbers with(Axes others) {
    return with(others, cells);
  }

  /** Some of these numbers, or the same in another order. */
  public Numbers with(Axes others, DataCells chosen) {
    return new Numbers(others, chosen, mask, preparation);
  }

  public Preparation preparation() {
    return preparation;
  }

  public Numbers preparedBy(Preparation steps) {
    return new Numbers(axes, cells, mask, steps);
  }

  /** The entries row by row, which nobody may change. */
  public double[] values() {
    return cells.values();
  }

  @Override
  public Sign sign() {
    return mask ? Sign.NON_NEGATIVE : cells.sign();
  }

  @Override
  public String description() {
    return mask ? "a mask" : axes.description();
  }
}
