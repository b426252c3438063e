package dev.switchback.linalg.parallel;

import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A daemon thread, started at its first use, that helps one caller at a time. */
@SuppressWarnings("ThreadPriorityCheck")
final class ShardWorker {
  /**
   * Waking a parked thread takes tens of microseconds, so a thread polls this long first. It yields
   * as it polls, in case the thread that it waits for shares its core.
   */
  static final long SPIN_NANOS = 200_000;

  private final AtomicReference<@Nullable ShardBatch> offered = new AtomicReference<>();
  private final Thread thread;
  private volatile boolean started;
  private volatile boolean parked;

  ShardWorker(int number) {
    thread = new Thread(null, this::serve, "shards-" + number, 0, false);
    thread.setDaemon(true);
  }

  /** False if the worker belongs to another call. */
  boolean offer(ShardBatch batch) {
    if (!offered.compareAndSet(null, batch)) {
      return false;
    }
    if (!started) {
      started = true;
      thread.start();
    } else if (parked) {
      LockSupport.unpark(thread);
    }
    return true;
  }

  void withdraw(ShardBatch batch) {
    offered.compareAndSet(batch, null);
  }

  private void serve() {
    long idleSince = System.nanoTime();
    while (true) {
      if (help()) {
        parked = false;
        idleSince = System.nanoTime();
      } else if (System.nanoTime() - idleSince < SPIN_NANOS) {
        Thread.yield();
      } else if (parked) {
        LockSupport.park(this);
        parked = false;
        idleSince = System.nanoTime();
      } else {
        // Looks for work once more after setting the flag, so that no offer is missed.
        parked = true;
      }
    }
  }

  private boolean help() {
    ShardBatch batch = offered.get();
    if (batch == null || !batch.hasUnclaimed()) {
      return false;
    }
    batch.work();
    return true;
  }
}
