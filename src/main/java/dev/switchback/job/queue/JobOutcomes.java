package dev.switchback.job.queue;

import dev.switchback.job.events.Followers;
import dev.switchback.job.state.ActiveRun;
import dev.switchback.job.state.ActiveRuns;
import dev.switchback.job.state.Attempt;
import dev.switchback.job.state.JobSettings;
import dev.switchback.job.state.JobState;
import dev.switchback.job.state.JobStore;
import dev.switchback.job.state.SavedWork;
import dev.switchback.job.state.Transitions;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.problem.Memory;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solution;
import dev.switchback.store.Outage;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Changes a job's state, and tells its followers, the log and the metrics. */
@Component
public class JobOutcomes {
  private static final Logger LOG = LoggerFactory.getLogger(JobOutcomes.class);
  private static final Duration RETRY = Duration.ofMillis(500);

  private final JobStore store;
  private final Transitions transitions;
  private final ActiveRuns runs;
  private final Followers followers;
  private final JobMetrics metrics;
  private final JobSettings settings;
  private final SavedWork saved;

  JobOutcomes(
      JobStore store,
      Transitions transitions,
      ActiveRuns runs,
      Followers followers,
      JobMetrics metrics,
      JobSettings settings,
      SavedWork saved) {
    this.store = store;
    this.transitions = transitions;
    this.runs = runs;
    this.followers = followers;
    this.metrics = metrics;
    this.settings = settings;
    this.saved = saved;
  }

  boolean start(ActiveRun run, UnfinishedJob job) {
    boolean started = transitions.start(run.attempt(), job.tenant());
    if (started) {
      run.markStarted();
      if (job.cancelRequested()) {
        run.stop();
      }
      metrics.started(job.createdAt());
      LOG.info("Started");
    }
    return started;
  }

  void finish(ActiveRun run, Solution solution) {
    Result result = solution.result();
    JobState state =
        result.limit() == Result.Limit.CANCELLED ? JobState.CANCELLED : JobState.FINISHED;
    if (despiteOutages(() -> transitions.finish(run.attempt(), state, solution))) {
      ended(run.attempt().jobId(), state, result);
    } else {
      handBack(run.attempt());
    }
  }

  /** Ends a cancelled job that waits in the queue with saved work. */
  public void finishQueued(UnfinishedJob job, Solution solution) {
    if (transitions.finishQueued(job, solution)) {
      ended(job.id(), JobState.CANCELLED, solution.result());
    }
  }

  private void ended(String jobId, JobState state, Result result) {
    metrics.solved(state, result);
    followers.announce(jobId);
    LOG.info("{} as {} after {} iterations", state, result.status(), result.iterations());
  }

  /** Stores one run of a sweep, or stops the attempt if the job is no longer its own. */
  void endRun(ActiveRun run, int number, byte[] result) {
    if (!despiteOutages(() -> transitions.endRun(run.attempt(), number, result))) {
      run.stop();
    }
  }

  /**
   * Repeats a write until the store takes it, or this process stops. A worker that gave up would
   * lose its result, and be taken for dead.
   */
  private boolean despiteOutages(BooleanSupplier save) {
    while (true) {
      try {
        return save.getAsBoolean();
      } catch (RuntimeException e) {
        if (Outage.behind(e).isEmpty()
            || runs.isClosed()
            || Thread.currentThread().isInterrupted()) {
          throw e;
        }
        LOG.warn("A worker waits for the store", e);
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  void fail(Attempt attempt, String reason) {
    if (despiteOutages(() -> transitions.abandon(attempt, JobState.FAILED, reason))) {
      LOG.error("FAILED: {}", reason);
      endedWithoutResult(attempt.jobId(), JobState.FAILED);
    }
  }

  /** Ends an attempt that was stopped while its model was compiled, and so has no point. */
  void stopped(Attempt attempt) {
    String id = attempt.jobId();
    if (!store.unfinished(id).map(UnfinishedJob::cancelRequested).orElse(false)) {
      handBack(attempt);
    } else if (despiteOutages(() -> transitions.abandon(attempt, JobState.CANCELLED, null))) {
      endedWithoutResult(id, JobState.CANCELLED);
    }
  }

  /** Queues the job again, through no fault of its own. */
  void handBack(Attempt attempt) {
    if (despiteOutages(() -> transitions.requeue(attempt, false))) {
      LOG.info("Handed back to the queue");
    }
  }

  /** Queues the job again, to start when so much memory beyond its estimate is free. */
  void waitForMemory(Attempt attempt, Memory extra) {
    despiteOutages(() -> transitions.needMore(attempt, extra));
    handBack(attempt);
  }

  /** Queues the job again after its worker broke down, unless that has happened too often. */
  void interrupt(Attempt attempt, String how) {
    UnfinishedJob job = store.unfinished(attempt.jobId()).orElse(null);
    if (job == null) {
      return;
    }
    boolean tooOften = job.crashes() + 1 >= settings.maxCrashes();
    // With saved work, one more attempt turns the best point of a cancelled job into its result.
    if (job.cancelRequested() && (tooOften || !saved.exists(job.id()))) {
      if (transitions.abandon(attempt, JobState.CANCELLED, null)) {
        endedWithoutResult(job.id(), JobState.CANCELLED);
      }
    } else if (tooOften) {
      fail(
          attempt,
          "It was interrupted %s times and is not tried again. The last time, its worker %s. Give the service more memory, or make the problem smaller."
              .formatted(job.crashes() + 1, how));
    } else if (transitions.requeue(attempt, true)) {
      LOG.warn("Queued again, because its worker {}", how);
    }
  }

  /** A queued job ends at once, a running one when its worker has noticed, and others stay. */
  public void cancel(String jobId) {
    if (transitions.cancel(jobId)) {
      endedWithoutResult(jobId, JobState.CANCELLED);
    }
    runs.stop(jobId);
  }

  public void delete(String jobId) {
    transitions.delete(jobId);
    runs.stop(jobId);
    followers.announce(jobId);
  }

  private void endedWithoutResult(String jobId, JobState state) {
    metrics.ended(state, "none");
    followers.announce(jobId);
  }
}
