package dev.switchback.highs;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The helper processes that no solve is using. One stays warm, as a start takes most of a second.
 * After a few seconds the others end, and so does one that has kept much memory, since no job's
 * reservation covers it.
 */
final class HelperPool {
  private static final int SPARE_SECONDS = 5;
  private static final int POLL_MILLIS = 20;

  /** Latest first. Some may still be starting. */
  private final Deque<Idle> idle = new ArrayDeque<>();

  private int lent;
  private boolean sweeping;

  private record Idle(CompletableFuture<HelperProcess> helper, long since) {}

  /** Starts one in the background, unless there is one. */
  synchronized void warm() {
    if (idle.isEmpty() && lent == 0) {
      keep(start());
    }
  }

  synchronized boolean lendsOnlyOne() {
    return lent == 1;
  }

  /**
   * A helper, for {@link #giveBack}.
   *
   * @throws CancellationException once interrupted
   */
  HelperProcess take(BooleanSupplier interrupted) {
    CompletableFuture<HelperProcess> next = next();
    try {
      while (!next.isDone() && !interrupted.getAsBoolean()) {
        await(next);
      }
      if (next.isDone()) {
        return next.get();
      }
    } catch (ExecutionException e) {
      release(null);
      throw new HighsFailure(
          "The solver HiGHS could not start: %s. Build the jar on the platform that runs it, and give it a temporary folder that allows execution."
              .formatted(String.valueOf(e.getCause())),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    release(next);
    throw new CancellationException();
  }

  private static void await(CompletableFuture<HelperProcess> helper)
      throws InterruptedException, ExecutionException {
    try {
      helper.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException stillStarting) {
      return;
    }
  }

  private synchronized CompletableFuture<HelperProcess> next() {
    lent++;
    idle.removeIf(
        spare ->
            spare.helper.isCompletedExceptionally() || (spare.helper.isDone() && !alive(spare)));
    return idle.isEmpty() ? start() : idle.pop().helper;
  }

  private static boolean alive(Idle spare) {
    HelperProcess helper = spare.helper.join();
    if (!helper.alive()) {
      helper.kill();
    }
    return helper.alive();
  }

  /** Keeps the helper for the next solve, or kills it and sees that another is warm. */
  void giveBack(HelperProcess helper, boolean reusable) {
    if (reusable) {
      release(CompletableFuture.completedFuture(helper));
    } else {
      helper.kill();
      release(null);
      warm();
    }
  }

  private synchronized void release(@Nullable CompletableFuture<HelperProcess> helper) {
    lent--;
    if (helper != null) {
      keep(helper);
    }
  }

  private synchronized void keep(CompletableFuture<HelperProcess> helper) {
    idle.push(new Idle(helper, System.nanoTime()));
    sweepLater();
  }

  private synchronized void sweepLater() {
    if (!sweeping) {
      sweeping = true;
      CompletableFuture.delayedExecutor(SPARE_SECONDS, TimeUnit.SECONDS).execute(this::sweep);
    }
  }

  private void sweep() {
    List<Idle> old = new ArrayList<>();
    synchronized (this) {
      long before = System.nanoTime() - TimeUnit.SECONDS.toNanos(SPARE_SECONDS);
      while (!idle.isEmpty()
          && idle.getLast().since - before <= 0
          && (idle.size() > 1 || isSwollen(idle.getLast()))) {
        old.add(idle.removeLast());
      }
      sweeping = false;
      if (idle.stream().anyMatch(spare -> spare.since - before > 0)) {
        sweepLater();
      }
    }
    old.forEach(HelperPool::end);
    if (!old.isEmpty()) {
      warm();
    }
  }

  private static boolean isSwollen(Idle spare) {
    return spare.helper.isDone()
        && !spare.helper.isCompletedExceptionally()
        && spare.helper.join().hasRun()
        && spare.helper.join().residentBytes() > Highs.PROCESS_BYTES;
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private static void end(Idle spare) {
    spare.helper.thenAccept(HelperProcess::kill);
  }

  private static CompletableFuture<HelperProcess> start() {
    CompletableFuture<HelperProcess> helper = new CompletableFuture<>();
    Thread starter =
        new Thread(
            () -> {
              try {
                helper.complete(HelperProcess.start());
              } catch (IOException | InterruptedException | RuntimeException e) {
                helper.completeExceptionally(e);
              }
            },
            "highs-start");
    starter.setDaemon(true);
    starter.start();
    return helper;
  }
}
