package dev.switchback.linalg;

import dev.switchback.Internal;
import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import dev.switchback.linalg.blas.NativeBufferPool;
import java.nio.DoubleBuffer;

/** A row-major matrix outside the heap. Products call BLAS on its buffer. */
public final class DenseMatrix implements Matrix {
  /** A Java buffer spans under 2 GB, so single entries are read through windows of whole rows. */
  private static final int WINDOW_ENTRIES = 1 << 27;

  /** Below one used row in this many, adding rows one by one beats a product. */
  private static final int SPARSE_SHARE = 8;

  /** Two copies of this many entries fit in the first-level cache. */
  private static final int PIECE_ENTRIES = 2048;

  private final int rows;
  private final int columns;
  private final NativeBuffer buffer;
  private final int windowShift;
  private DoubleBuffer[] windows;

  private DenseMatrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    buffer = NativeBufferPool.take((long) rows * columns);
    int windowRows = Integer.highestOneBit(Math.max(1, WINDOW_ENTRIES / Math.max(1, columns)));
    windowShift = Integer.numberOfTrailingZeros(windowRows);
    windows = new DoubleBuffer[((Math.max(1, rows) - 1) >> windowShift) + 1];
    for (int w = 0; w < windows.length; w++) {
      int first = w << windowShift;
      windows[w] =
          buffer.view((long) first * columns, Math.min(windowRows, rows - first) * columns);
    }
  }

  public static DenseMatrix zeros(int rows, int columns) {
    DenseMatrix matrix = new DenseMatrix(rows, columns);
    matrix.buffer.clear(0, matrix.entries());
    return matrix;
  }

  /** A matrix of arbitrary values, for a caller that sets every entry. */
  @Internal
  public static DenseMatrix uninitialised(int rows, int columns) {
    return new DenseMatrix(rows, columns);
  }

  /** A copy of one or more rows of equal length. */
  public static DenseMatrix of(double[][] rows) {
    DenseMatrix matrix = new DenseMatrix(rows.length, rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      matrix.setRow(i, rows[i]);
    }
    return matrix;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public long entries() {
    return (long) rows * columns;
  }

  @Override
  public double get(int row, int column) {
    return window(row).get(offset(row) + column);
  }

  public void set(int row, int column, double value) {
    window(row).put(offset(row) + column, value);
  }

  public void setRow(int row, double[] values) {
    setRow(row, values, 0);
  }

  /** Fills the row from {@code values}, starting at the given index. */
  public void setRow(int row, double[] values, int start) {
    window(row).put(offset(row), values, start, columns);
  }

  /** Copies {@code length} entries of a row, from the given column on, to out[start..). */
  public void read(int row, int column, double[] out, int start, int length) {
    window(row).get(offset(row) + column, out, start, length);
  }

  /** The reverse of {@link #read}. */
  public void write(int row, int column, double[] values, int start, int length) {
    window(row).put(offset(row) + column, values, start, length);
  }

  @Override
  public void copyRow(int row, double[] out) {
    window(row).get(offset(row), out, 0, columns);
  }

  @Override
  public void multiply(int from, int to, double[] x, double[] out) {
    requireRows(from, to);
    Blas blas = Blas.current();
    for (int first = from; first < to && columns > 0; first += Blas.MAX_ROWS) {
      blas.multiply(address(first), Math.min(Blas.MAX_ROWS, to - first), columns, x, out, first);
    }
  }

  @Override
  public void addTransposed(int from, int to, double[] u, double[] out) {
    requireRows(from, to);
    for (int first = from; first < to && columns > 0; first += Blas.MAX_ROWS) {
      int count = Math.min(Blas.MAX_ROWS, to - first);
      if (mostlyZero(u, first, count)) {
        double[] row = Blas.current().doubles(columns);
        for (int i = first; i < first + count; i++) {
          if (u[i] != 0) {
            // The compiler vectorises a loop over arrays, but not one over a buffer.
            copyRow(i, row);
            Vectors.addScaled(u[i], row, out, columns);
          }
        }
      } else {
        Blas.current().addTransposed(address(first), count, columns, u, first, out);
      }
    }
  }

  /** out_j += Σ|u_i·a_ij| over the rows from ≤ i &lt; to, by products with |A|, piece by piece. */
  @Internal
  public void addMagnitudes(int from, int to, double[] u, double[] out) {
    requireRows(from, to);
    Blas blas = Blas.current();
    int height = Math.max(1, PIECE_ENTRIES / Math.max(1, columns));
    int space = height * columns;
    double[] piece = blas.doubles(space);
    NativeBuffer scratch = blas.scratch(space + height + columns);
    DoubleBuffer buffer = scratch.doubles().put(space + height, out, 0, columns);
    int row = from;
    while (row < to && columns > 0) {
      int count = 0;
      while (row < to && count < height) {
        int first = row;
        // Successive rows that count, and share a window, are copied at once.
        for (;
            row < to && count < height && u[row] != 0 && (row == first || offset(row) > 0);
            row++) {
          buffer.put(space + count++, Math.abs(u[row]));
        }
        read(first, 0, piece, (count - row + first) * columns, (row - first) * columns);
        row += row == first ? 1 : 0;
      }
      takeMagnitudes(piece, count * columns);
      buffer.put(0, piece, 0, count * columns);
      blas.gemv(
          false,
          columns,
          count,
          1,
          scratch.address(0),
          columns,
          scratch.address(space),
          1,
          scratch.address(space + height));
    }
    buffer.get(space + height, out, 0, columns);
  }

  private static void takeMagnitudes(double[] values, int count) {
    for (int k = 0; k < count; k++) {
      values[k] = Math.abs(values[k]);
    }
  }

  private static boolean mostlyZero(double[] u, int first, int count) {
    int spare = count / SPARSE_SHARE;
    for (int i = first; i < first + count && spare >= 0; i++) {
      spare -= u[i] != 0 ? 1 : 0;
    }
    return spare >= 0;
  }

  @Override
  public double rowDot(int row, double[] x) {
    DoubleBuffer window = window(row);
    int start = offset(row);
    double even = 0;
    double odd = 0;
    int j = 0;
    for (; j + 3 < columns; j += 4) {
      even += window.get(start + j) * x[j] + window.get(start + j + 2) * x[j + 2];
      odd += window.get(start + j + 1) * x[j + 1] + window.get(start + j + 3) * x[j + 3];
    }
    for (; j < columns; j++) {
      even += window.get(start + j) * x[j];
    }
    return even + odd;
  }

  @Override
  public void addRow(int row, double factor, double[] out) {
    DoubleBuffer window = window(row);
    int start = offset(row);
    for (int j = 0; j < columns; j++) {
      out[j] += factor * window.get(start + j);
    }
  }

  @Override
  public void addRow(int row, double factor, double[] scales, double[] out) {
    DoubleBuffer window = window(row);
    int start = offset(row);
    for (int j = 0; j < columns; j++) {
      out[j] += factor * window.get(start + j) * scales[j];
    }
  }

  @Override
  public void forEachEntry(int row, EntryVisitor visitor) {
    DoubleBuffer window = window(row);
    int start = offset(row);
    for (int j = 0; j < columns; j++) {
      double value = window.get(start + j);
      if (value != 0) {
        visitor.visit(j, value);
      }
    }
  }

  @Override
  public DenseMatrix select(int[] chosen) {
    DenseMatrix copy = new DenseMatrix(chosen.length, columns);
    for (int i = 0; i < chosen.length; i++) {
      copy.window(i).put(copy.offset(i), window(chosen[i]), offset(chosen[i]), columns);
    }
    return copy;
  }

  /** Where a row starts in native memory, until the matrix is closed. */
  @Internal
  public long address(int row) {
    requireRows(row, row);
    return buffer.address((long) row * columns);
  }

  /** BLAS checks nothing, and a stray address would end the process. */
  private void requireRows(int from, int to) {
    if (windows.length == 0 || from < 0 || to > rows) {
      throw new IllegalStateException("rows " + from + " to " + to + " are closed or absent");
    }
  }

  private DoubleBuffer window(int row) {
    return windows[row >> windowShift];
  }

  private int offset(int row) {
    return (row & ((1 << windowShift) - 1)) * columns;
  }

  @Override
  public synchronized void close() {
    if (windows.length > 0) {
      windows = new DoubleBuffer[0];
      NativeBufferPool.give(buffer);
    }
  }
}
