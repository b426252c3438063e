package dev.switchback.job.queue;

import dev.switchback.job.events.Followers;
import dev.switchback.job.state.ActiveRuns;
import dev.switchback.job.state.Attempt;
import dev.switchback.job.state.JobSettings;
import dev.switchback.job.state.JobState;
import dev.switchback.job.state.JobStore;
import dev.switchback.job.state.RunMonitor;
import dev.switchback.job.state.Transitions;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solution;
import dev.switchback.store.Outage;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** What follows from each turn in a job's life: the store, its followers, the log, the metrics. */
@Component
public class JobOutcomes {
  private static final Logger LOG = LoggerFactory.getLogger(JobOutcomes.class);
  private static final long RETRY_MILLIS = 500;

  private final JobStore store;
  private final Transitions transitions;
  private final ActiveRuns runs;
  private final Followers followers;
  private final JobMetrics metrics;
  private final JobSettings settings;

  JobOutcomes(
      JobStore store,
      Transitions transitions,
      ActiveRuns runs,
      Followers followers,
      JobMetrics metrics,
      JobSettings settings) {
    this.store = store;
    this.transitions = transitions;
    this.runs = runs;
    this.followers = followers;
    this.metrics = metrics;
    this.settings = settings;
  }

  boolean start(RunMonitor run, UnfinishedJob job) {
    boolean started = transitions.start(run.attempt());
    if (started) {
      run.markStarted();
      metrics.started(job.createdAt());
      LOG.info("Started");
    }
    return started;
  }

  void finish(RunMonitor run, Solution solution) throws InterruptedException {
    Result result = solution.result();
    JobState state =
        result.limit() == Result.Limit.CANCELLED ? JobState.CANCELLED : JobState.FINISHED;
    if (despiteOutages(() -> transitions.finish(run.attempt(), state, solution))) {
      metrics.solved(state, result);
      followers.announce(run.attempt().jobId());
      LOG.info("{} as {} after {} iterations", state, result.status(), result.iterations());
    } else {
      handBack(run.attempt());
    }
  }

  /** A result outlasts a restart of the database or a full disk, unless this process stops. */
  private boolean despiteOutages(BooleanSupplier save) throws InterruptedException {
    for (boolean first = true; ; first = false) {
      try {
        return save.getAsBoolean();
      } catch (RuntimeException e) {
        Outage outage = Outage.behind(e).filter(each -> !runs.isClosed()).orElseThrow(() -> e);
        if (first) {
          LOG.warn("The result waits for the store: {}", outage);
        }
        Thread.sleep(RETRY_MILLIS);
      }
    }
  }

  void fail(Attempt attempt, String reason) {
    if (transitions.abandon(attempt, JobState.FAILED, reason)) {
      LOG.error("FAILED: {}", reason);
      endedWithoutResult(attempt.jobId(), JobState.FAILED);
    }
  }

  /** Queues the job again, through no fault of its own. */
  void handBack(Attempt attempt) {
    if (transitions.requeue(attempt, false)) {
      LOG.info("Handed back to the queue");
    }
  }

  /** Queues the job again after its worker broke down, unless that has happened too often. */
  void interrupt(Attempt attempt, String how) {
    UnfinishedJob job = store.unfinished(attempt.jobId()).orElse(null);
    if (job == null) {
      return;
    }
    if (job.cancelRequested()) {
      if (transitions.abandon(attempt, JobState.CANCELLED, null)) {
        endedWithoutResult(job.id(), JobState.CANCELLED);
      }
    } else if (job.crashes() + 1 >= settings.maxCrashes()) {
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
