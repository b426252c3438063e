package dev.switchback.job.queue;

import dev.switchback.job.state.ActiveRun;
import dev.switchback.job.state.JobSettings;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.problem.OpenProblem;
import dev.switchback.web.MemoryBudget;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Lets a job start when its memory is free.
 *
 * <p>A job that does not fit holds the door for a quarter of its age, and then goes to the back of
 * the queue. So small jobs pass a large one, but not for ever.
 */
@Component
class Admission {
  private static final long PAUSE_MILLIS = 10;
  private static final Duration LEAST_PATIENCE = Duration.ofMillis(100);

  private final MemoryBudget budget;
  private final PreparedProblemCache prepared;
  private final JobSettings settings;
  private final Lock door = new ReentrantLock(true);
  private final Semaphore seats;

  Admission(MemoryBudget budget, PreparedProblemCache prepared, JobSettings settings) {
    this.budget = budget;
    this.prepared = prepared;
    this.settings = settings;
    seats = new Semaphore(settings.workerCount());
  }

  /** A job's share of the workers and of the memory. Its problem may be built already. */
  final class Seat implements AutoCloseable {
    private final int width;
    private final Runnable release;
    private @Nullable OpenProblem problem;

    private Seat(int width, @Nullable OpenProblem problem, Runnable release) {
      this.width = width;
      this.problem = problem;
      this.release = release;
    }

    OpenProblem problem(Supplier<OpenProblem> build) {
      if (problem == null) {
        problem = build.get();
      }
      return problem;
    }

    @Override
    public void close() {
      try {
        if (problem != null) {
          problem.close();
        }
      } finally {
        release.run();
        seats.release(width);
      }
    }
  }

  /** Empty if the job's turn has passed, or its run was stopped. */
  Optional<Seat> admit(UnfinishedJob job, ActiveRun run) throws InterruptedException {
    while (!door.tryLock(PAUSE_MILLIS, TimeUnit.MILLISECONDS)) {
      if (run.cancelled()) {
        return Optional.empty();
      }
    }
    try {
      Instant arrival = Instant.now();
      while (!run.cancelled()) {
        Optional<Seat> seat = trySeat(job);
        if (seat.isPresent() || Instant.now().isAfter(arrival.plus(patience(job, arrival)))) {
          return seat;
        }
        prepared.dropAll();
        Thread.sleep(PAUSE_MILLIS);
      }
      return Optional.empty();
    } finally {
      door.unlock();
    }
  }

  /** Holding the door helps only while there are jobs inside, whose end frees memory. */
  private Duration patience(UnfinishedJob job, Instant arrival) {
    boolean idle = seats.availablePermits() == settings.workerCount();
    Duration age = idle ? Duration.ZERO : Duration.between(job.createdAt(), arrival);
    return LEAST_PATIENCE.plus(age.dividedBy(4));
  }

  private Optional<Seat> trySeat(UnfinishedJob job) {
    // A job's last try is made alone, so that it is never blamed for a neighbour's crash.
    boolean lastTry = job.crashes() > 0 && job.crashes() + 1 >= settings.maxCrashes();
    int width = lastTry ? settings.workerCount() : 1;
    if (!seats.tryAcquire(width)) {
      return Optional.empty();
    }
    Optional<Seat> seat =
        prepared
            .take(job.id())
            .map(built -> new Seat(width, built.problem(), built.release()))
            .or(
                () ->
                    budget
                        .tryReserve(job.memory())
                        .map(lease -> new Seat(width, null, lease::close)));
    if (seat.isEmpty()) {
      seats.release(width);
    }
    return seat;
  }
}
