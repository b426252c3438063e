package dev.switchback.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compressed sparse rows, on the heap. ND4J has no sparse matrix. */
public final class SparseMatrix implements Matrix {
  private final int columns;
  private final int[] start;
  private final int[] column;
  private final double[] value;

  private SparseMatrix(int columns, int[] start, int[] column, double[] value) {
    this.columns = columns;
    this.start = start;
    this.column = column;
    this.value = value;
  }

  /**
   * Takes over the arrays. Row i is the entries from start[i] up to start[i + 1], by strictly
   * rising column.
   */
  public static SparseMatrix ofRows(int columns, int[] start, int[] column, double[] value) {
    return new SparseMatrix(columns, start, column, value);
  }

  /** From entries in any order. Repeats are summed. */
  public static SparseMatrix ofTriplets(
      int rows, int columns, int[] row, int[] column, double[] value) {
    int[] order = sortedBy(row, rows, sortedBy(column, columns, null));
    int[] start = new int[rows + 1];
    int[] mergedColumn = new int[order.length];
    double[] mergedValue = new double[order.length];
    int count = 0;
    int previous = -1;
    for (int k : order) {
      if (previous < 0 || row[k] != row[previous] || column[k] != column[previous]) {
        mergedColumn[count++] = column[k];
        start[row[k] + 1]++;
      }
      mergedValue[count - 1] += value[k];
      previous = k;
    }
    accumulate(start);
    return new SparseMatrix(columns, start, mergedColumn, mergedValue);
  }

  /** A stable counting sort of the positions, taken in the given order, by their keys. */
  private static int[] sortedBy(int[] keys, int range, int @Nullable [] order) {
    int[] next = new int[range + 1];
    for (int key : keys) {
      next[key + 1]++;
    }
    accumulate(next);
    int[] sorted = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      int position = order == null ? i : order[i];
      sorted[next[keys[position]]++] = position;
    }
    return sorted;
  }

  private static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  /** The position of a row's first entry. It ends where the next row starts. */
  public int start(int row) {
    return start[row];
  }

  /** The column of the entry at a position. */
  public int column(int position) {
    return column[position];
  }

  /** The value of the entry at a position. */
  public double value(int position) {
    return value[position];
  }

  /** Aᵀ. */
  public SparseMatrix transposed() {
    int count = start[rows()];
    int[] newStart = new int[columns + 1];
    for (int k = 0; k < count; k++) {
      newStart[column[k] + 1]++;
    }
    accumulate(newStart);
    int[] next = Arrays.copyOf(newStart, columns);
    int[] newColumn = new int[count];
    double[] newValue = new double[count];
    for (int i = 0; i < rows(); i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        int at = next[column[k]]++;
        newColumn[at] = i;
        newValue[at] = value[k];
      }
    }
    return new SparseMatrix(rows(), newStart, newColumn, newValue);
  }

  public static SparseMatrix identity(int size) {
    int[] indices = IntStream.rangeClosed(0, size).toArray();
    return new SparseMatrix(size, indices, indices, Vectors.filled(size, 1));
  }

  @Override
  public boolean isIdentity() {
    if (rows() != columns || entries() != columns) {
      return false;
    }
    int i = 0;
    while (i < columns && start[i + 1] == i + 1 && column[i] == i && value[i] == 1) {
      i++;
    }
    return i == columns;
  }

  @Override
  public int rows() {
    return start.length - 1;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public long entries() {
    return start[rows()];
  }

  @Override
  public void multiply(int from, int to, double[] x, double[] out) {
    for (int i = from; i < to; i++) {
      out[i] = rowDot(i, x);
    }
  }

  @Override
  public void addTransposed(int from, int to, double[] u, double[] out) {
    for (int i = from; i < to; i++) {
      if (u[i] != 0) {
        addRow(i, u[i], out);
      }
    }
  }

  @Override
  public double rowDot(int row, double[] x) {
    double sum = 0;
    for (int k = start[row]; k < start[row + 1]; k++) {
      sum += value[k] * x[column[k]];
    }
    return sum;
  }

  @Override
  public void addRow(int row, double factor, double[] out) {
    for (int k = start[row]; k < start[row + 1]; k++) {
      out[column[k]] += factor * value[k];
    }
  }

  @Override
  public void addRow(int row, double factor, double[] scales, double[] out) {
    for (int k = start[row]; k < start[row + 1]; k++) {
      out[column[k]] += factor * value[k] * scales[column[k]];
    }
  }

  @Override
  public void forEachEntry(int row, EntryVisitor visitor) {
    for (int k = start[row]; k < start[row + 1]; k++) {
      if (value[k] != 0) {
        visitor.visit(column[k], value[k]);
      }
    }
  }

  @Override
  public void copyRow(int row, double[] out) {
    Arrays.fill(out, 0, columns, 0);
    addRow(row, 1, out);
  }

  @Override
  public SparseMatrix select(int[] chosen) {
    int[] newStart = new int[chosen.length + 1];
    for (int i = 0; i < chosen.length; i++) {
      newStart[i + 1] = newStart[i] + start[chosen[i] + 1] - start[chosen[i]];
    }
    int[] newColumn = new int[newStart[chosen.length]];
    double[] newValue = new double[newColumn.length];
    for (int i = 0; i < chosen.length; i++) {
      int length = newStart[i + 1] - newStart[i];
      System.arraycopy(column, start[chosen[i]], newColumn, newStart[i], length);
      System.arraycopy(value, start[chosen[i]], newValue, newStart[i], length);
    }
    return new SparseMatrix(columns, newStart, newColumn, newValue);
  }

  @Override
  public void close() {}
}
