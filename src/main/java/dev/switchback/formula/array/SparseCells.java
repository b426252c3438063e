package dev.switchback.formula.array;

import dev.switchback.model.data.MatrixSources;
import dev.switchback.problem.Datasets.MatrixSource;
import java.util.function.Supplier;

/** Cells that are computed into compressed rows. */
final class SparseCells extends DataCells {
  private final double entries;
  private final Lazy<CompressedRows> held;
  private final Lazy<double[]> values = new Lazy<>(this::expand);

  SparseCells(
      Workspace workspace, int rows, int columns, double entries, Supplier<CompressedRows> maker) {
    super(workspace, rows, columns);
    workspace.plan(CompressedRows.ENTRY_BYTES * entries + (double) Integer.BYTES * rows);
    this.entries = entries;
    held = new Lazy<>(maker);
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public double entries() {
    return held.isComputed() ? held.get().entries() : entries;
  }

  @Override
  public CompressedRows sparseRows() {
    return held.get();
  }

  @Override
  public double[] values() {
    return values.get();
  }

  private double[] expand() {
    double[] dense = workspace.doubles((long) rows() * columns());
    CompressedRows sparse = held.get();
    for (int i = 0; i < rows(); i++) {
      for (int k = sparse.start(i); k < sparse.start(i + 1); k++) {
        dense[i * columns() + sparse.column(k)] = sparse.value(k);
      }
    }
    return dense;
  }

  @Override
  public long firstNonFinite() {
    CompressedRows sparse = held.get();
    for (int i = 0; i < rows(); i++) {
      for (int k = sparse.start(i); k < sparse.start(i + 1); k++) {
        if (!Double.isFinite(sparse.value(k))) {
          return (long) i * columns() + sparse.column(k);
        }
      }
    }
    return -1;
  }

  @Override
  Sign findSign() {
    return Sign.of(held.get().entryValues());
  }

  @Override
  MatrixSource makeSource() {
    return MatrixSources.borrowed(held.get().toMatrix(columns()));
  }
}
