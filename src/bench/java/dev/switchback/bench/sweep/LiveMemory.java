package dev.switchback.bench.sweep;

import dev.switchback.linalg.blas.NativeBufferPool;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** The memory that a task keeps in use: the heap after a full collection, and native buffers. */
final class LiveMemory {
  private static final int SAMPLES = 30;

  private LiveMemory() {}

  /** The largest of evenly spaced samples, less the use before a task of about so many seconds. */
  static long peakBytes(Runnable task, double seconds) {
    long before = bytes();
    long peak = before;
    CompletableFuture<Void> running = CompletableFuture.runAsync(task);
    while (!running.isDone()) {
      LockSupport.parkNanos((long) (1e9 * seconds / SAMPLES));
      peak = Math.max(peak, bytes());
    }
    running.join();
    return peak - before;
  }

  private static long bytes() {
    System.gc();
    return NativeBufferPool.takenBytes()
        + ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .map(MemoryPoolMXBean::getCollectionUsage)
            .filter(Objects::nonNull)
            .mapToLong(usage -> usage.getUsed())
            .sum();
  }
}
