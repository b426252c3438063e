package dev.switchback.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.bytedeco.javacpp.DoublePointer;

/**
 * One thread's way into ND4J's BLAS. Short vectors are copied through native scratch space, because
 * an {@code INDArray} operation costs tens of microseconds to dispatch.
 */
final class Blas {
  /** The most rows in one call, which bounds the scratch space. */
  static final int MAX_ROWS = 4096;

  private static final ThreadLocal<Blas> CURRENT = ThreadLocal.withInitial(Blas::new);

  private final Cursor matrix = new Cursor();
  private final Cursor target = new Cursor();
  private final Scratch byRow = new Scratch(MAX_ROWS);
  private double[] row = new double[0];
  private Scratch byColumn = new Scratch(1024);

  static Blas current() {
    return CURRENT.get();
  }

  /** out[from..from + rows) = Ax for the row-major block at the address. */
  void multiply(long address, int rows, int columns, double[] x, double[] out, int from) {
    fit(columns).buffer.put(0, x, 0, columns);
    gemv(CblasNoTrans, address, rows, columns, byColumn, 0, byRow);
    byRow.buffer.get(0, out, from, rows);
  }

  /** out += Aᵀ·u[from..from + rows) for the row-major block at the address. */
  void addTransposed(long address, int rows, int columns, double[] u, int from, double[] out) {
    byRow.buffer.put(0, u, from, rows);
    fit(columns).buffer.put(0, out, 0, columns);
    gemv(CblasTrans, address, rows, columns, byRow, 1, byColumn);
    byColumn.buffer.get(0, out, 0, columns);
  }

  /** Adds AᵀA to the lower triangle of the square matrix at {@code sum}. */
  void addGram(long address, int rows, int columns, long sum) {
    DoublePointer a = matrix.at(address);
    cblas_dsyrk(
        CblasRowMajor,
        CblasLower,
        CblasTrans,
        columns,
        rows,
        1,
        a,
        columns,
        1,
        target.at(sum),
        columns);
  }

  private void gemv(
      int transpose, long address, int rows, int columns, Scratch in, double keep, Scratch out) {
    DoublePointer a = matrix.at(address);
    cblas_dgemv(
        CblasRowMajor,
        transpose,
        rows,
        columns,
        1,
        a,
        columns,
        in.pointer,
        1,
        keep,
        out.pointer,
        1);
  }

  /** Space on the heap for a row, valid until the next call. */
  double[] row(int columns) {
    row = row.length < columns ? new double[columns] : row;
    return row;
  }

  private Scratch fit(int columns) {
    if (byColumn.buffer.capacity() < columns) {
      byColumn = new Scratch(Math.max(columns, 2 * byColumn.buffer.capacity()));
    }
    return byColumn;
  }

  /** A pointer that is moved without allocating. */
  static final class Cursor extends DoublePointer {
    Cursor at(long where) {
      address = where;
      return this;
    }
  }

  private static final class Scratch {
    /** Kernels may sum in another order for another alignment, and answers must repeat. */
    private static final int ALIGNMENT = 64;

    final DoubleBuffer buffer;
    final DoublePointer pointer;

    Scratch(int length) {
      buffer =
          ByteBuffer.allocateDirect(Double.BYTES * length + 2 * ALIGNMENT)
              .alignedSlice(ALIGNMENT)
              .order(ByteOrder.nativeOrder())
              .asDoubleBuffer();
      pointer = new DoublePointer(buffer);
    }
  }
}
