package dev.switchback.formula.array;

import dev.switchback.problem.Datasets.MatrixSource;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Cells that are computed into an array on the heap. */
final class DenseCells extends DataCells {
  /** Below this many entries a plain loop is done before BLAS has its copy. */
  private static final int SMALL = 1 << 14;

  private final Lazy<double[]> values;

  DenseCells(Workspace workspace, int rows, int columns, Supplier<double[]> maker) {
    super(workspace, rows, columns);
    workspace.plan((double) Double.BYTES * Workspace.length((long) rows * columns));
    values = new Lazy<>(maker);
  }

  @Override
  public boolean isSparse() {
    return false;
  }

  @Override
  public double[] values() {
    return values.get();
  }

  @Override
  public long firstNonFinite() {
    double[] entries = values();
    for (int k = 0; k < entries.length; k++) {
      if (!Double.isFinite(entries[k])) {
        return k;
      }
    }
    return -1;
  }

  @Override
  Sign findSign() {
    return Sign.of(values());
  }

  @Override
  public double[] multiply(double[] x) {
    if (entries() > SMALL && Math.min(rows(), columns()) > 1) {
      return super.multiply(x);
    }
    double[] entries = values();
    double[] product = workspace.doubles(rows());
    for (int i = 0, k = 0; i < product.length; i++) {
      for (int j = 0; j < columns(); j++) {
        product[i] += entries[k++] * x[j];
      }
    }
    return product;
  }

  @Override
  public double[] multiplyTransposed(double[] u) {
    double[] entries = values();
    double[] product = workspace.doubles(columns());
    for (int i = 0, k = 0; i < rows(); i++) {
      for (int j = 0; j < product.length; j++) {
        product[j] += entries[k++] * u[i];
      }
    }
    return product;
  }

  @Override
  MatrixSource makeSource() {
    double[] entries = values();
    int width = columns();
    return RowSources.of(
        rows(),
        width,
        (double) Arrays.stream(entries).filter(entry -> entry != 0).count(),
        List.of(),
        (opened, i, out) -> {
          for (int j = 0; j < width; j++) {
            out.visit(j, entries[i * width + j]);
          }
        });
  }
}
