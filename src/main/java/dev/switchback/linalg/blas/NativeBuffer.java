package dev.switchback.linalg.blas;

import dev.switchback.linalg.NativeAlgebra;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Doubles outside the heap, from {@link NativeBufferPool}. Their first values are arbitrary. */
public final class NativeBuffer {
  /** Kernels may sum in another order for another alignment, and answers must repeat. */
  private static final int ALIGNMENT = 64;

  /** An ND4J array takes tens of microseconds to make, so smaller ones are direct buffers. */
  private static final int LEAST_ARRAY = 1 << 13;

  /** A Java buffer spans under 2 GB. */
  private static final int MAX_VIEW = (1 << 28) - 1;

  private final long capacity;
  private final long address;
  private final @Nullable INDArray array;
  private final DoubleBuffer head;

  NativeBuffer(long capacity) {
    NativeAlgebra.load();
    this.capacity = capacity;
    if (capacity < LEAST_ARRAY) {
      ByteBuffer bytes = ByteBuffer.allocateDirect(Double.BYTES * (int) capacity + ALIGNMENT);
      long base = new BytePointer(bytes).address();
      array = null;
      address = aligned(base);
      head =
          bytes
              .slice((int) (address - base), Double.BYTES * (int) capacity)
              .order(ByteOrder.nativeOrder())
              .asDoubleBuffer();
    } else {
      array = Nd4j.createUninitialized(DataType.DOUBLE, capacity + ALIGNMENT / Double.BYTES);
      address = aligned(array.data().addressPointer().address());
      head = new Cursor().at(address).capacity(Math.min(capacity, MAX_VIEW)).asBuffer();
    }
  }

  private static long aligned(long address) {
    return (address + ALIGNMENT - 1) & -ALIGNMENT;
  }

  public long capacity() {
    return capacity;
  }

  public long address(long index) {
    return address + Double.BYTES * index;
  }

  /** The entries from the first on, as many as a Java buffer spans. */
  public DoubleBuffer doubles() {
    return head;
  }

  /** A view of a range of under 2 GB. It must not be used once the buffer is given back. */
  public DoubleBuffer view(long from, int length) {
    return from + length <= head.capacity()
        ? head.slice((int) from, length)
        : new Cursor().at(address(from)).capacity(Math.max(1, length)).asBuffer();
  }

  /** Sets a range to zero. */
  public void clear(long from, long length) {
    Pointer.memset(new Cursor().at(address(from)), 0, Double.BYTES * length);
  }

  void free() {
    if (array != null) {
      array.close();
    }
  }
}
