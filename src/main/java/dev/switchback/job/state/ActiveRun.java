package dev.switchback.job.state;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An attempt in this process: what its solver's thread shares with the others. */
public final class ActiveRun {
  private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(500);

  /** A job that ends sooner never pays for a snapshot. */
  private static final long FIRST_PAUSE = TimeUnit.MILLISECONDS.toNanos(30);

  /** Large snapshots lie this many times their cost apart, so they take 5% of the time. */
  private static final int PAUSE_PER_COST = 20;

  private final Attempt attempt;
  private final long began = System.nanoTime();
  private final AtomicReference<@Nullable Snapshot> unsaved = new AtomicReference<>();
  private volatile long nextSnapshot = began + FIRST_PAUSE;
  private volatile long takingNanos;
  private volatile boolean started;
  private volatile boolean stopped;

  public ActiveRun(Attempt attempt) {
    this.attempt = attempt;
  }

  public Attempt attempt() {
    return attempt;
  }

  /** Notes that the store now has the job as running under this attempt. */
  public void markStarted() {
    started = true;
  }

  boolean hasStarted() {
    return started;
  }

  /** Whether the job then counts as cancelled is for the store to say. */
  public void stop() {
    stopped = true;
  }

  public boolean cancelled() {
    return stopped;
  }

  /** Takes a snapshot, if the last one is saved and the next is due. */
  public void offer(Supplier<Snapshot> snapshot) {
    long before = System.nanoTime();
    if (unsaved.get() == null && before - nextSnapshot >= 0) {
      Snapshot taken = snapshot.get();
      takingNanos = System.nanoTime() - before;
      unsaved.set(taken);
    }
  }

  /** Saves the waiting snapshot, which stays if that fails. A young job saves more often. */
  void save(Consumer<Snapshot> store) {
    Snapshot snapshot = unsaved.get();
    if (snapshot != null) {
      long before = System.nanoTime();
      store.accept(snapshot);
      long now = System.nanoTime();
      long byAge = Math.min(LONGEST_PAUSE, (now - began) / PAUSE_PER_COST);
      long byCost = snapshot.isLarge() ? PAUSE_PER_COST * (takingNanos + now - before) : 0;
      nextSnapshot = now + Math.max(byAge, byCost);
      unsaved.set(null);
    }
  }
}
