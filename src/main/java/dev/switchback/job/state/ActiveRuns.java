package dev.switchback.job.state;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Component;

/** This process's attempts, kept in step with the store, which other replicas write too. */
@Component
public class ActiveRuns {
  private final Set<RunMonitor> runs = ConcurrentHashMap.newKeySet();
  private final JobStore store;
  private final Transitions transitions;
  private volatile boolean closed;

  ActiveRuns(JobStore store, Transitions transitions) {
    this.store = store;
    this.transitions = transitions;
  }

  public void add(RunMonitor run) {
    runs.add(run);
    if (closed) {
      run.stop();
    }
  }

  public void remove(RunMonitor run) {
    runs.remove(run);
  }

  public int size() {
    return runs.size();
  }

  public boolean contains(Attempt attempt) {
    return runs.stream().anyMatch(run -> run.attempt().equals(attempt));
  }

  /** The latest news of a job that runs here, which is fresher than the store's. */
  public Optional<RunMonitor.Snapshot> snapshot(String jobId) {
    return runs.stream()
        .filter(run -> run.attempt().jobId().equals(jobId))
        .findFirst()
        .map(RunMonitor::snapshot);
  }

  public Job freshen(Job job) {
    return job.state() == JobState.RUNNING
        ? snapshot(job.id()).map(latest -> job.withProgress(latest.progress())).orElse(job)
        : job;
  }

  public void stop(String jobId) {
    runs.stream().filter(run -> run.attempt().jobId().equals(jobId)).forEach(RunMonitor::stop);
  }

  /** Stops every run, and any that starts later. */
  public void stopAll() {
    closed = true;
    runs.forEach(RunMonitor::stop);
  }

  public boolean isClosed() {
    return closed;
  }

  /** Stops the runs whose jobs were cancelled, deleted or given to another worker. */
  public void stopUnwanted() {
    for (RunMonitor run : List.copyOf(runs)) {
      // Read first: a run that starts after the query must not be judged by it.
      boolean started = run.hasStarted();
      if (store
          .unfinished(run.attempt().jobId())
          .filter(job -> !started || holds(run, job))
          .isEmpty()) {
        run.stop();
      }
    }
  }

  private static boolean holds(RunMonitor run, UnfinishedJob job) {
    return job.state() == JobState.RUNNING
        && job.fence() == run.attempt().fence()
        && !job.cancelRequested();
  }

  public void reportProgress() {
    for (RunMonitor run : runs) {
      RunMonitor.Snapshot latest = run.snapshot();
      if (latest != null) {
        transitions.report(run.attempt(), latest.progress(), latest.trace());
      }
    }
  }
}
