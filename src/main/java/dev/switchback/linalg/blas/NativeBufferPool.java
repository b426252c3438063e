package dev.switchback.linalg.blas;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * All native memory comes from here. The latest freed buffers are kept for reuse, because the
 * system maps fresh memory page by page, which can cost a third of a short solve.
 */
public final class NativeBufferPool {
  /** 64 MB in all. */
  private static final long MAX_ENTRIES = 1 << 23;

  private static final int MAX_BUFFERS = 64;

  private static final AtomicLong TAKEN_BYTES = new AtomicLong();
  private static final Deque<NativeBuffer> KEPT = new ArrayDeque<>();
  private static long keptEntries;
  private static long keptLimit = MAX_ENTRIES;

  private NativeBufferPool() {}

  /** Keeps at most so many bytes from now on, as a small container requires. */
  public static synchronized void limitKept(long bytes) {
    keptLimit = Math.min(MAX_ENTRIES, bytes / Double.BYTES);
  }

  /** A buffer of at least this many entries, with arbitrary values. The caller gives it back. */
  public static NativeBuffer take(long entries) {
    long capacity = sizeClass(Math.max(8, entries));
    NativeBuffer kept = remove(capacity);
    NativeBuffer buffer = kept == null ? new NativeBuffer(capacity) : kept;
    TAKEN_BYTES.addAndGet(Double.BYTES * buffer.capacity());
    return buffer;
  }

  /** Rounds up by at most an eighth, so that a matrix that grows a little finds its old buffer. */
  private static long sizeClass(long entries) {
    long step = Long.highestOneBit(entries) / 8;
    return entries > MAX_ENTRIES ? entries : (entries + step - 1) / step * step;
  }

  private static synchronized @Nullable NativeBuffer remove(long capacity) {
    for (var buffers = KEPT.descendingIterator(); buffers.hasNext(); ) {
      NativeBuffer buffer = buffers.next();
      if (buffer.capacity() >= capacity && buffer.capacity() <= capacity + capacity / 4) {
        buffers.remove();
        keptEntries -= buffer.capacity();
        return buffer;
      }
    }
    return null;
  }

  /** Takes back, once, a buffer that nothing reads any more. */
  public static void give(NativeBuffer buffer) {
    TAKEN_BYTES.addAndGet(-Double.BYTES * buffer.capacity());
    if (buffer.capacity() > MAX_ENTRIES) {
      buffer.free();
    } else {
      keep(buffer);
    }
  }

  private static synchronized void keep(NativeBuffer buffer) {
    KEPT.addLast(buffer);
    keptEntries += buffer.capacity();
    while (keptEntries > keptLimit || KEPT.size() > MAX_BUFFERS) {
      NativeBuffer oldest = KEPT.removeFirst();
      keptEntries -= oldest.capacity();
      oldest.free();
    }
  }

  /** The bytes of the buffers that are taken and not yet given back. */
  public static long takenBytes() {
    return TAKEN_BYTES.get();
  }
}
