package dev.switchback.linalg.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The shards of one call, which threads claim one at a time. */
@SuppressWarnings("ThreadPriorityCheck")
final class ShardBatch {
  private final int shards;
  private final IntConsumer body;
  private final Thread caller = Thread.currentThread();
  private final AtomicInteger claimed = new AtomicInteger();
  private final AtomicInteger ended = new AtomicInteger();
  private volatile boolean callerParked;
  private volatile @Nullable Throwable failure;

  ShardBatch(int shards, IntConsumer body) {
    this.shards = shards;
    this.body = body;
  }

  boolean hasUnclaimed() {
    return claimed.get() < shards;
  }

  /** Runs shards until all are claimed. */
  void work() {
    for (int shard = claimed.getAndIncrement(); shard < shards; shard = claimed.getAndIncrement()) {
      try {
        if (failure == null) {
          body.accept(shard);
        }
      } catch (RuntimeException | Error e) {
        failure = e;
      } finally {
        if (ended.incrementAndGet() == shards && callerParked) {
          LockSupport.unpark(caller);
        }
      }
    }
  }

  /** Waits for every shard, even if the thread is interrupted: shards may use native memory. */
  void await() {
    long began = System.nanoTime();
    while (ended.get() < shards) {
      if (System.nanoTime() - began < ShardWorker.SPIN_NANOS) {
        Thread.yield();
      } else if (callerParked) {
        LockSupport.park(this);
      } else {
        callerParked = true;
      }
    }
  }

  void rethrow() {
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
  }
}
