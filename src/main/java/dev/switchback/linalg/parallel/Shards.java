package dev.switchback.linalg.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs fixed shards of work on the calling thread and on idle cores. The caller chooses the shards
 * from the size of the data alone, and adds their results in order, so that no result depends on
 * the number of threads. Any thread may call, and calls may nest.
 */
public final class Shards {
  /** The most shards that {@link #count} gives. */
  public static final int MAX = 16;

  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final ShardWorker[] WORKERS =
      IntStream.range(1, CORES).mapToObj(ShardWorker::new).toArray(ShardWorker[]::new);

  /** Threads inside {@link #occupying}. */
  private static final AtomicInteger SOLVING = new AtomicInteger();

  private static final ThreadLocal<Boolean> OCCUPIES = ThreadLocal.withInitial(() -> false);
  private static volatile int threadsPerJob = CORES;

  private Shards() {}

  /** Caps the threads of one call, the caller included. 0 means one for each core. */
  public static void limitThreads(int threads) {
    threadsPerJob = threads <= 0 ? CORES : threads;
  }

  /** Runs a solve, and counts its core as busy, so that other solves do not compete for it. */
  public static <T> T occupying(Supplier<T> solve) {
    if (OCCUPIES.get()) {
      return solve.get();
    }
    OCCUPIES.set(true);
    SOLVING.incrementAndGet();
    try {
      return solve.get();
    } finally {
      SOLVING.decrementAndGet();
      OCCUPIES.remove();
    }
  }

  /** The solves that are running now. */
  public static int solving() {
    return SOLVING.get();
  }

  /** A power of two, at most {@link #MAX}, of shards that each get at least the given work. */
  public static int count(double work, double leastPerShard) {
    return Integer.highestOneBit((int) Math.max(1, Math.min(MAX, work / leastPerShard)));
  }

  /** Where a shard starts when the items are split evenly. It ends where the next one starts. */
  public static int start(int shard, int shards, int items) {
    return (int) ((long) items * shard / shards);
  }

  /**
   * Calls the body once for each of 0 ≤ shard &lt; shards, and returns when all have ended. If one
   * throws, the shards not yet begun are skipped and the exception is thrown here.
   */
  public static void run(int shards, IntConsumer body) {
    int wanted = Math.min(shards, threadsPerJob) - 1;
    // Only the first workers are used, as many as there are cores without a solve.
    int usable = CORES - Math.max(1, SOLVING.get());
    if (wanted <= 0 || usable <= 0) {
      for (int shard = 0; shard < shards; shard++) {
        body.accept(shard);
      }
      return;
    }
    ShardBatch batch = new ShardBatch(shards, body);
    try {
      for (int w = 0; w < usable && wanted > 0; w++) {
        wanted -= WORKERS[w].offer(batch) ? 1 : 0;
      }
    } finally {
      batch.work();
      batch.await();
      for (int w = 0; w < usable; w++) {
        WORKERS[w].withdraw(batch);
      }
    }
    batch.rethrow();
  }

  /** Throws {@link CancellationException} if interrupted. Shards call this from any thread. */
  public static void check(BooleanSupplier interrupted) {
    if (interrupted.getAsBoolean()) {
      throw new CancellationException();
    }
  }
}
