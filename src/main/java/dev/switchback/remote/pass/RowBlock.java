package dev.switchback.remote.pass;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a term, dense or sparse, in plain arrays that Spark can size, spill and send. It is
 * no record because Kryo cannot write those.
 */
public final class RowBlock implements Serializable {
  private static final long serialVersionUID = 1;

  /** A block with fewer than one entry in this many cells is sparse. */
  private static final int SPARSE_SHARE = 4;

  private final int width;
  private final double[] values;
  private final int[] start;

  /** Each value's column; null if the rows are dense. */
  private final int @Nullable [] columns;

  private final double[] offsets;
  private final double[] weights;

  private RowBlock(
      int width,
      double[] values,
      int[] start,
      int @Nullable [] columns,
      double[] offsets,
      double[] weights) {
    this.width = width;
    this.values = values;
    this.start = start;
    this.columns = columns;
    this.offsets = offsets;
    this.weights = weights;
  }

  /** From all the cells, row by row. */
  static RowBlock of(int width, double[] cells, double[] offsets, double[] weights) {
    int[] start = new int[offsets.length + 1];
    Arrays.setAll(start, i -> i * width);
    RowBlock dense = new RowBlock(width, cells, start, null, offsets, weights);
    long entries = 0;
    for (double cell : cells) {
      entries += cell != 0 ? 1 : 0;
    }
    return SPARSE_SHARE * entries >= cells.length
        ? dense
        : new Builder(width).addAll(dense).build();
  }

  public int rows() {
    return offsets.length;
  }

  public int width() {
    return width;
  }

  public double[] offsets() {
    return offsets;
  }

  public double[] weights() {
    return weights;
  }

  /** How many numbers the matrix stores. */
  long entries() {
    return values.length;
  }

  boolean isFinite() {
    return Vectors.isFinite(values) && Vectors.isFinite(offsets) && Vectors.isFinite(weights);
  }

  /** The rows a_i, for the kernels. The caller closes it. */
  public Matrix matrix() {
    if (columns != null) {
      return SparseMatrix.ofRows(width, start, columns, values);
    }
    DenseMatrix matrix = DenseMatrix.uninitialised(rows(), width);
    for (int i = 0; i < rows(); i++) {
      matrix.setRow(i, values, start[i]);
    }
    return matrix;
  }

  private int column(int row, int entry) {
    return columns == null ? entry - start[row] : columns[entry];
  }

  /** Σ_j factors_j·a_ij². */
  double squares(int row, double[] factors) {
    double even = 0;
    double odd = 0;
    int k = start[row];
    for (; k + 1 < start[row + 1]; k += 2) {
      even += factors[column(row, k)] * values[k] * values[k];
      odd += factors[column(row, k + 1)] * values[k + 1] * values[k + 1];
    }
    return even + odd + (k < start[row + 1] ? factors[column(row, k)] * values[k] * values[k] : 0);
  }

  /** Adds Σ_i w_i·a_ij² and Σ_i w_i·|a_ij|, for each column. */
  void addColumnSizes(double[] squares, double[] magnitudes) {
    for (int i = 0; i < rows(); i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        squares[column(i, k)] += weights[i] * values[k] * values[k];
        magnitudes[column(i, k)] += weights[i] * Math.abs(values[k]);
      }
    }
  }

  /** Collects rows of other blocks. */
  public static final class Builder {
    private final int width;
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final IntStream.Builder columns = IntStream.builder();
    private final IntStream.Builder start = IntStream.builder().add(0);
    private final DoubleStream.Builder offsets = DoubleStream.builder();
    private final DoubleStream.Builder weights = DoubleStream.builder();
    private int entries;

    public Builder(int width) {
      this.width = width;
    }

    /** Adds a row with its a_i and b_i multiplied by the factor. */
    public void add(RowBlock block, int row, double factor) {
      for (int k = block.start[row]; k < block.start[row + 1]; k++) {
        if (block.values[k] != 0) {
          values.add(factor * block.values[k]);
          columns.add(block.column(row, k));
          entries++;
        }
      }
      start.add(entries);
      offsets.add(factor * block.offsets[row]);
      weights.add(block.weights[row]);
    }

    public Builder addAll(RowBlock block) {
      for (int i = 0; i < block.rows(); i++) {
        add(block, i, 1);
      }
      return this;
    }

    /** Ends the builder. */
    public RowBlock build() {
      RowBlock sparse =
          new RowBlock(
              width,
              values.build().toArray(),
              start.build().toArray(),
              columns.build().toArray(),
              offsets.build().toArray(),
              weights.build().toArray());
      if ((long) SPARSE_SHARE * entries < (long) sparse.rows() * width) {
        return sparse;
      }
      double[] cells = new double[sparse.rows() * width];
      for (int i = 0; i < sparse.rows(); i++) {
        for (int k = sparse.start[i]; k < sparse.start[i + 1]; k++) {
          cells[i * width + sparse.column(i, k)] = sparse.values[k];
        }
      }
      return of(width, cells, sparse.offsets, sparse.weights);
    }
  }
}
