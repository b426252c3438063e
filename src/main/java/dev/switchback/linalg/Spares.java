package dev.switchback.linalg;

import java.util.ArrayDeque;
import java.util.Deque;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A few freed arrays, kept for the next matrix. The system hands out fresh memory page by page,
 * which can cost a third of a short solve.
 */
final class Spares {
  /** 32 MB in all. */
  private static final long MOST_ENTRIES = 1 << 22;

  /** The allocator reuses smaller ones by itself. */
  private static final long LEAST_ENTRIES = 1 << 13;

  private static final Deque<INDArray> KEPT = new ArrayDeque<>();
  private static long keptEntries;

  private Spares() {}

  /** An array of zeros, at most a quarter longer than asked. */
  static INDArray take(long entries) {
    INDArray spare = remove(entries);
    if (spare == null) {
      return NativeAlgebra.zeros(entries);
    }
    Pointer.memset(spare.data().addressPointer(), 0, Double.BYTES * spare.length());
    return spare;
  }

  private static synchronized @Nullable INDArray remove(long entries) {
    for (var spares = KEPT.descendingIterator(); spares.hasNext(); ) {
      INDArray spare = spares.next();
      if (spare.length() >= entries && spare.length() <= entries + entries / 4) {
        spares.remove();
        keptEntries -= spare.length();
        return spare;
      }
    }
    return null;
  }

  /** Takes over an array that nothing reads any more. */
  static void give(INDArray array) {
    if (array.length() < LEAST_ENTRIES || array.length() > MOST_ENTRIES) {
      array.close();
    } else {
      keep(array);
    }
  }

  private static synchronized void keep(INDArray array) {
    KEPT.addLast(array);
    keptEntries += array.length();
    while (keptEntries > MOST_ENTRIES) {
      INDArray oldest = KEPT.removeFirst();
      keptEntries -= oldest.length();
      oldest.close();
    }
  }
}
