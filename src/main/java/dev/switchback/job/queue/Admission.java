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
 * <p>A job that does not fit blocks later ones for a quarter of its age, and then goes to the back
 * of the queue. So small jobs overtake a large one, but cannot starve it.
 */
@Component
public class Admission {
  private static final long PAUSE_MILLIS = 10;
  private static final Duration SHORTEST_WAIT = Duration.ofMillis(100);

  private final MemoryBudget budget;
  private final PreparedProblemCache prepared;
  private final JobSettings settings;
  private final Lock firstInLine = new ReentrantLock(true);
  private final Semaphore freeWorkers;
  private volatile Instant lastTurnedAway = Instant.MIN;

  Admission(MemoryBudget budget, PreparedProblemCache prepared, JobSettings settings) {
    this.budget = budget;
    this.prepared = prepared;
    this.settings = settings;
    freeWorkers = new Semaphore(settings.workerCount());
  }

  /** A job's share of the workers and of the memory. Its problem may be built already. */
  final class Permit implements AutoCloseable {
    private final int workers;
    private final Runnable release;
    private @Nullable OpenProblem problem;

    private Permit(int workers, @Nullable OpenProblem problem, Runnable release) {
      this.workers = workers;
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
        freeWorkers.release(workers);
      }
    }
  }

  /** Empty if the job's turn has passed, or its run was stopped. */
  Optional<Permit> admit(UnfinishedJob job, ActiveRun run) throws InterruptedException {
    while (!firstInLine.tryLock(PAUSE_MILLIS, TimeUnit.MILLISECONDS)) {
      if (run.cancelled()) {
        return Optional.empty();
      }
    }
    try {
      Instant arrival = Instant.now();
      while (!run.cancelled()) {
        Optional<Permit> permit = tryAdmit(job);
        if (permit.isPresent() || Instant.now().isAfter(arrival.plus(longestWait(job, arrival)))) {
          return permit;
        }
        if (prepared.isEmpty() && freeWorkers.availablePermits() == settings.workerCount()) {
          lastTurnedAway = Instant.now();
        }
        prepared.dropAll();
        Thread.sleep(PAUSE_MILLIS);
      }
      return Optional.empty();
    } finally {
      firstInLine.unlock();
    }
  }

  /** Whether a job has just found too little memory, although no other job runs. */
  public boolean waitsForOtherWork() {
    return lastTurnedAway.isAfter(Instant.now().minusSeconds(1));
  }

  /** Blocking others helps only while jobs are running, whose end frees memory. */
  private Duration longestWait(UnfinishedJob job, Instant arrival) {
    boolean idle = freeWorkers.availablePermits() == settings.workerCount();
    Duration age = idle ? Duration.ZERO : Duration.between(job.createdAt(), arrival);
    return SHORTEST_WAIT.plus(age.dividedBy(4));
  }

  private Optional<Permit> tryAdmit(UnfinishedJob job) {
    // A job's last try is made alone, so that it is never blamed for a neighbour's crash.
    boolean lastTry = job.crashes() > 0 && job.crashes() + 1 >= settings.maxCrashes();
    int workers = lastTry ? settings.workerCount() : 1;
    if (!freeWorkers.tryAcquire(workers)) {
      return Optional.empty();
    }
    Optional<Permit> permit =
        prepared
            .take(job.id())
            .map(built -> new Permit(workers, built.problem(), built.release()))
            .or(
                () ->
                    budget
                        .tryReserve(job.memory())
                        .map(lease -> new Permit(workers, null, lease::close)));
    if (permit.isEmpty()) {
      freeWorkers.release(workers);
    }
    return permit;
  }
}
