package dev.switchback.linalg;

import java.nio.DoubleBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A row-major matrix in an ND4J array, off the heap. Products call BLAS on that buffer. */
public final class DenseMatrix implements Matrix {
  /** A Java buffer spans under 2 GB, so single entries are read through windows of whole rows. */
  private static final int WINDOW_ENTRIES = 1 << 27;

  /** Below one used row in this many, adding rows one by one beats a product. */
  private static final int SPARSE_SHARE = 8;

  private static final AtomicLong OPEN_BYTES = new AtomicLong();

  private final int rows;
  private final int columns;
  private final INDArray array;
  private final long address;
  private final int windowShift;
  private DoubleBuffer[] windows;

  private DenseMatrix(int rows, int columns, INDArray array) {
    this.rows = rows;
    this.columns = columns;
    this.array = array;
    address = array.data().addressPointer().address();
    int windowRows = Integer.highestOneBit(Math.max(1, WINDOW_ENTRIES / Math.max(1, columns)));
    windowShift = Integer.numberOfTrailingZeros(windowRows);
    windows = new DoubleBuffer[((Math.max(1, rows) - 1) >> windowShift) + 1];
    for (int w = 0; w < windows.length; w++) {
      int first = w << windowShift;
      long length = (long) Math.min(windowRows, rows - first) * columns;
      windows[w] = new Blas.Cursor().at(address(first)).capacity(Math.max(1, length)).asBuffer();
    }
  }

  public static DenseMatrix zeros(int rows, int columns) {
    return new DenseMatrix(rows, columns, allocate((long) rows * columns));
  }

  private static INDArray allocate(long entries) {
    INDArray array = Spares.take(Math.max(1, entries));
    OPEN_BYTES.addAndGet(Double.BYTES * array.length());
    return array;
  }

  /** A copy of one or more rows of equal length. */
  public static DenseMatrix of(double[][] rows) {
    DenseMatrix matrix = zeros(rows.length, rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      matrix.setRow(i, rows[i]);
    }
    return matrix;
  }

  static long openBytes() {
    return OPEN_BYTES.get();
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
        double[] row = Blas.current().row(columns);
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
    return copyRows(chosen, allocate((long) chosen.length * columns));
  }

  /** Fresh pages cost far more than the copy, so a matrix that must grow takes a quarter extra. */
  @Override
  public Matrix select(int[] chosen, Matrix old) {
    long needed = (long) chosen.length * columns;
    if (old instanceof DenseMatrix dense
        && dense.windows.length > 0
        && dense.array.length() >= needed) {
      dense.windows = new DoubleBuffer[0];
      return copyRows(chosen, dense.array);
    }
    old.close();
    return copyRows(chosen, allocate(needed + needed / 4));
  }

  private DenseMatrix copyRows(int[] chosen, INDArray space) {
    DenseMatrix copy = new DenseMatrix(chosen.length, columns, space);
    for (int i = 0; i < chosen.length; i++) {
      copy.window(i).put(copy.offset(i), window(chosen[i]), offset(chosen[i]), columns);
    }
    return copy;
  }

  long address(int row) {
    return address + (long) Double.BYTES * row * columns;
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
      OPEN_BYTES.addAndGet(-Double.BYTES * array.length());
      Spares.give(array);
    }
  }
}
