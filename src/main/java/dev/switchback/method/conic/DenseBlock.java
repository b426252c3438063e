package dev.switchback.method.conic;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.dense.DenseKernels;
import java.util.Arrays;

/**
 * A dense matrix of the user's inside a larger one, without a copy: its entry (i, j) lies at
 * (rows[i], columns[j]), times rowFactors[i]·columnFactors[j].
 */
public final class DenseBlock {
  public final DenseMatrix matrix;
  public final int[] rows;
  public final int[] columns;
  public final double[] rowFactors;
  public final double[] columnFactors;
  private final double[] byRow;
  private final double[] byColumn;

  public DenseBlock(
      DenseMatrix matrix, int[] rows, int[] columns, double[] rowFactors, double[] columnFactors) {
    this.matrix = matrix;
    this.rows = rows;
    this.columns = columns;
    this.rowFactors = rowFactors;
    this.columnFactors = columnFactors;
    byRow = new double[rows.length];
    byColumn = new double[columns.length];
  }

  /** Visits the entries that are not 0, where they lie in the larger matrix. */
  public void forEachEntry(Triplets.Visitor visitor) {
    for (int i = 0; i < rows.length; i++) {
      int own = i;
      matrix.forEachEntry(
          i,
          (j, value) ->
              visitor.visit(rows[own], columns[j], rowFactors[own] * value * columnFactors[j]));
    }
  }

  /** out += factor·Mx. */
  public void multiply(double factor, double[] x, double[] out) {
    for (int j = 0; j < columns.length; j++) {
      byColumn[j] = factor * columnFactors[j] * x[columns[j]];
    }
    DenseKernels.multiply(matrix, byColumn, byRow);
    for (int i = 0; i < rows.length; i++) {
      out[rows[i]] += rowFactors[i] * byRow[i];
    }
  }

  /** out += factor·Mᵀz. */
  public void multiplyTransposed(double factor, double[] z, double[] out) {
    for (int i = 0; i < rows.length; i++) {
      byRow[i] = rowFactors[i] * z[rows[i]];
    }
    Arrays.fill(byColumn, 0);
    DenseKernels.addTransposed(matrix, byRow, byColumn);
    for (int j = 0; j < columns.length; j++) {
      out[columns[j]] += factor * columnFactors[j] * byColumn[j];
    }
  }
}
