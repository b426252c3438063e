package dev.switchback.solve.run;

import java.util.AbstractList;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** A figure for each row, as a result shows it without boxing: null where it is not finite. */
public final class RowFigures extends AbstractList<@Nullable Double> implements RandomAccess {
  private final double[] figures;

  public RowFigures(double[] figures) {
    this.figures = figures;
  }

  @Override
  public @Nullable Double get(int row) {
    return Report.finite(figures[row] + 0.0);
  }

  @Override
  public int size() {
    return figures.length;
  }
}
