package dev.switchback.store;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work that repeats on a thread of its own, and goes on after a failure of the store. */
public final class Chore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Chore.class);

  private final String name;
  private final Runnable work;
  private final ScheduledExecutorService thread;
  private boolean failing;

  @SuppressWarnings("FutureReturnValueIgnored") // once() lets nothing escape
  public Chore(String name, Duration pause, Runnable work) {
    this.name = name;
    this.work = work;
    thread = Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, name));
    thread.scheduleWithFixedDelay(this::once, 0, pause.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void once() {
    try {
      work.run();
      failing = false;
    } catch (RuntimeException | OutOfMemoryError e) {
      if (!failing) {
        LOG.warn("The periodic task {} failed and will be tried again", name, e);
      }
      failing = true;
    }
  }

  @Override
  public void close() {
    thread.shutdown();
    try {
      thread.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
