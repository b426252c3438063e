package dev.switchback.formula.array;

import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.problem.CompileBudget;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The time of compiling. It stops work that is past its budget or that nobody waits for, and lets
 * one large compilation run at a time. It counts the processor time of the compiling thread, so a
 * busy machine or a wait for Spark costs nothing.
 */
public final class Meter {
  /** A compilation gains a second for so many numbers of data, and for so many variables. */
  private static final double NUMBERS_PER_SECOND = 1e5;

  private static final double VARIABLES_PER_SECOND = 5e5;

  /** What each further run or case adds. */
  private static final double SECONDS_PER_PASS = 0.01;

  /** About what BLAS does on one core. */
  private static final double MULTIPLICATIONS_PER_SECOND = 2e10;

  private static final long POLL_MILLIS = 20;

  /** Shorter work is never cancelled, so that a cancelled job still gets its best point. */
  private static final double PATIENT_SECONDS = 0.25;

  /** Each may allocate most of the heap, so they take turns. */
  private static final ReentrantLock LARGE = new ReentrantLock(true);

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private CompileBudget budget;
  private double allowed;
  private double spent;
  private @Nullable Thread owner;
  private double began;
  private long nextPoll;
  private boolean large;

  /** The work was stopped, since its client has left or its job is cancelled. */
  public static final class Stopped extends CancellationException {}

  Meter(CompileBudget budget) {
    this.budget = budget;
    allowed = budget.seconds();
  }

  CompileBudget budget() {
    return budget;
  }

  public void restart(CompileBudget next) {
    budget = next;
    allowed = next.seconds();
    spent = 0;
  }

  /** Runs work against the budget. Outside such work, nothing is timed. */
  public <T> T run(Supplier<T> work) {
    if (owner != null) {
      return work.get();
    }
    owner = Thread.currentThread();
    began = clock();
    nextPoll = System.nanoTime();
    allowed += SECONDS_PER_PASS;
    try {
      return work.get();
    } finally {
      spent += clock() - began;
      owner = null;
      if (large) {
        large = false;
        LARGE.unlock();
      }
    }
  }

  public void allowForData(double numbers) {
    allowed += numbers / NUMBERS_PER_SECOND;
  }

  public void allowForVariables(double count) {
    allowed += count / VARIABLES_PER_SECOND;
  }

  /** Stops the work if it is time. It is cheap enough for every allocation. */
  public void check() {
    if (isRunning() && System.nanoTime() - nextPoll >= 0) {
      double seconds = clock() - began;
      if (seconds > PATIENT_SECONDS && budget.cancelled().getAsBoolean()) {
        throw new Stopped();
      }
      require(spent + seconds);
      nextPoll = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS);
    }
  }

  /** Refuses products that the budget has no time for, before they start. */
  void expect(double multiplications) {
    check();
    double seconds = multiplications / MULTIPLICATIONS_PER_SECOND;
    if (isRunning() && seconds > SECONDS_PER_PASS) {
      require(spent + clock() - began + seconds);
    }
  }

  /** Refuses products that would take longer than the budget whenever they are computed. */
  void plan(double multiplications) {
    if (isRunning()) {
      require(multiplications / MULTIPLICATIONS_PER_SECOND);
    }
  }

  private void require(double seconds) {
    if (seconds > allowed) {
      throw FormulaException.tooLarge(
          "With this, the model takes over %.1f seconds to compile, which is the limit for its size. Use fewer or smaller operations, multiply by the vector first, as in A @ (B @ x), or raise switchback.max-compile-seconds.",
          allowed);
    }
  }

  /** Waits until no other large compilation runs, and keeps them out until this work ends. */
  void takeTurn() {
    try {
      while (isRunning() && !large) {
        large = LARGE.tryLock(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (!large && budget.cancelled().getAsBoolean()) {
          throw new Stopped();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Stopped();
    }
  }

  private boolean isRunning() {
    return Thread.currentThread().equals(owner);
  }

  /** A virtual thread has no processor time of its own, so there it is the wall's. */
  private static double clock() {
    long nanos = THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
    return (nanos < 0 ? System.nanoTime() : nanos) / 1e9;
  }
}
