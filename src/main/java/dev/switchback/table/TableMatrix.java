package dev.switchback.table;

import dev.switchback.linalg.Matrix;

/** A matrix of a table's cells that is not yet loaded. Equal selections share one cached copy. */
public interface TableMatrix {
  int rows();

  int columns();

  /** What holding the matrix open takes on the heap. */
  long heapBytes();

  long offHeapBytes();

  Lease open();

  /** A matrix of finite numbers. The holder closes the lease, and never changes the matrix. */
  interface Lease extends AutoCloseable {
    Matrix matrix();

    @Override
    void close();
  }
}
