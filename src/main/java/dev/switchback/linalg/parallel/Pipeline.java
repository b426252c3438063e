package dev.switchback.linalg.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * Tasks that begin in order, each of which may wait for marks that earlier ones set. The earliest
 * unfinished task never waits, so any number of threads gets through them.
 */
@SuppressWarnings("ThreadPriorityCheck")
public final class Pipeline {
  private static final int BUSY_POLLS = 200;
  private static final long NAP_NANOS = 50_000;

  /** The last run in which each mark was set. */
  private final AtomicIntegerArray marks;

  private int run;
  private volatile boolean failed;

  public Pipeline(int marks) {
    this.marks = new AtomicIntegerArray(marks);
  }

  /**
   * Clears the marks, and runs the tasks as {@link Shards#run} does.
   *
   * @param shared whether they are worth handing to other threads
   */
  public void run(int tasks, boolean shared, IntConsumer body) {
    run++;
    failed = false;
    if (shared) {
      Shards.run(tasks, task -> guard(body, task));
    } else {
      for (int task = 0; task < tasks; task++) {
        body.accept(task);
      }
    }
  }

  private void guard(IntConsumer body, int task) {
    try {
      body.accept(task);
    } catch (Abandoned e) {
      // The task that failed first has the exception to report.
      return;
    } catch (RuntimeException | Error e) {
      failed = true;
      throw e;
    }
  }

  /** What this thread has written so far shows to those that wait for the mark. */
  public void set(int mark) {
    marks.setRelease(mark, run);
  }

  public void await(int mark) {
    if (marks.getAcquire(mark) != run) {
      poll(mark);
    }
  }

  private void poll(int mark) {
    long began = System.nanoTime();
    for (int polls = 0; marks.getAcquire(mark) != run; polls++) {
      if (failed) {
        throw new Abandoned();
      } else if (polls < BUSY_POLLS) {
        Thread.onSpinWait();
      } else if (System.nanoTime() - began < 5 * ShardWorker.SPIN_NANOS) {
        Thread.yield();
      } else {
        LockSupport.parkNanos(NAP_NANOS);
      }
    }
  }

  private static final class Abandoned extends CancellationException {
    private static final long serialVersionUID = 1;
  }
}
