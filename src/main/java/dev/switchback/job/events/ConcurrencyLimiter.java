package dev.switchback.job.events;

import dev.switchback.web.ApiException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;

/** A limit on requests of one kind that stay open. */
final class ConcurrencyLimiter {
  private final int most;
  private final String what;
  private final Semaphore free;

  ConcurrencyLimiter(int most, String what) {
    this.most = most;
    this.what = what;
    free = new Semaphore(most);
  }

  /** Takes a place or refuses with a 429. Returns what frees it, which may be run twice. */
  Runnable take() {
    if (!free.tryAcquire()) {
      throw ApiException.busy(
          "The service has its limit of %s %s. Try again soon, or poll the job."
              .formatted(most, what));
    }
    AtomicBoolean held = new AtomicBoolean(true);
    return () -> {
      if (held.getAndSet(false)) {
        free.release();
      }
    };
  }
}
