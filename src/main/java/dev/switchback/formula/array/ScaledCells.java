package dev.switchback.formula.array;

import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Datasets.MatrixSource;
import java.util.List;

/** A multiple of other cells, so that {@code -R @ w} uses R itself. */
final class ScaledCells extends DataCells {
  private final DataCells base;
  private final double factor;
  private final Lazy<double[]> values;

  ScaledCells(DataCells base, double factor) {
    super(base.workspace, base.rows(), base.columns());
    this.base = base;
    this.factor = factor;
    values = new Lazy<>(() -> scaled(base.values()));
  }

  private double[] scaled(double[] entries) {
    double[] scaled = workspace.doubles(entries.length);
    Vectors.addScaled(factor, entries, scaled);
    return scaled;
  }

  @Override
  public DataCells unscaled() {
    return base;
  }

  @Override
  public double factor() {
    return factor;
  }

  @Override
  public boolean isSparse() {
    return base.isSparse();
  }

  @Override
  public double entries() {
    return base.entries();
  }

  @Override
  public double[] values() {
    return values.get();
  }

  @Override
  public CompressedRows sparseRows() {
    return base.sparseRows().times(factor);
  }

  @Override
  public long firstNonFinite() {
    return Double.isFinite(factor) ? base.firstNonFinite() : 0;
  }

  @Override
  Sign findSign() {
    return base.sign().times(Sign.of(factor));
  }

  @Override
  public double[] multiply(double[] x) {
    return scaled(base.multiply(x));
  }

  @Override
  public double[] multiplyTransposed(double[] u) {
    return scaled(base.multiplyTransposed(u));
  }

  @Override
  public DataCells transposed() {
    return base.transposed().times(factor);
  }

  @Override
  MatrixSource makeSource() {
    return RowSources.of(
        rows(),
        columns(),
        isSparse() ? entries() : Double.POSITIVE_INFINITY,
        List.of(base.readable()),
        (opened, i, out) ->
            opened.get(0).forEachEntry(i, (j, value) -> out.visit(j, factor * value)));
  }
}
