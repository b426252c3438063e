package dev.switchback.method.conic.scaling;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.method.conic.DenseBlock;
import java.util.Arrays;

/**
 * The roots of a dense block's magnitudes, as one number for each row times one for each column.
 * They are read from a sample, as a pass over the data would cost as much as a step.
 */
record BlockProfile(DenseBlock block, double[] rows, double[] columns) {
  private static final int SAMPLED_ROWS = 32;
  private static final int SAMPLED_COLUMNS = 16;

  static BlockProfile of(DenseBlock block) {
    DenseMatrix matrix = block.matrix;
    double[] sizes = new double[matrix.columns()];
    double[] row = new double[sizes.length];
    int stride = 1 + matrix.rows() / SAMPLED_ROWS;
    for (int i = 0; i < matrix.rows(); i += stride) {
      matrix.copyRow(i, row);
      for (int j = 0; j < row.length; j++) {
        sizes[j] += Math.abs(row[j]) * stride / matrix.rows();
      }
    }
    // A column that the sample missed, such as a rare indicator, is read whole.
    for (int j = 0; j < sizes.length; j++) {
      for (int i = 0; sizes[j] == 0 && i < matrix.rows(); i++) {
        sizes[j] = Math.abs(matrix.get(i, j));
      }
      sizes[j] = sizes[j] == 0 ? 1 : sizes[j];
    }
    double[] rows = new double[matrix.rows()];
    Arrays.setAll(rows, i -> Math.sqrt(rowSize(matrix, i, sizes) * Math.abs(block.rowFactors[i])));
    double[] columns = new double[sizes.length];
    Arrays.setAll(columns, j -> Math.sqrt(sizes[j] * block.columnFactors[j]));
    return new BlockProfile(block, rows, columns);
  }

  private static double rowSize(DenseMatrix matrix, int i, double[] sizes) {
    for (int stride = 1 + sizes.length / SAMPLED_COLUMNS; stride > 0; stride = stride > 1 ? 1 : 0) {
      double sum = 0;
      for (int j = 0; j < sizes.length; j += stride) {
        sum += Math.abs(matrix.get(i, j)) / sizes[j];
      }
      if (sum > 0) {
        return sum * stride / sizes.length;
      }
    }
    return 1;
  }
}
