package dev.switchback.job;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Component;

/** This process's attempts, kept in step with the store, which other replicas write too. */
@Component
class Runs {
  private final Set<Run> runs = ConcurrentHashMap.newKeySet();
  private final JobStore store;
  private final Transitions transitions;
  private volatile boolean closed;

  Runs(JobStore store, Transitions transitions) {
    this.store = store;
    this.transitions = transitions;
  }

  void add(Run run) {
    runs.add(run);
    if (closed) {
      run.stop();
    }
  }

  void remove(Run run) {
    runs.remove(run);
  }

  int size() {
    return runs.size();
  }

  boolean contains(Attempt attempt) {
    return runs.stream().anyMatch(run -> run.attempt().equals(attempt));
  }

  /** The latest news of a job that runs here, which is fresher than the store's. */
  Optional<Run.Snapshot> snapshot(String jobId) {
    return runs.stream()
        .filter(run -> run.attempt().jobId().equals(jobId))
        .findFirst()
        .map(Run::snapshot);
  }

  Job freshen(Job job) {
    return job.state() == JobState.RUNNING
        ? snapshot(job.id()).map(latest -> job.withProgress(latest.progress())).orElse(job)
        : job;
  }

  void stop(String jobId) {
    runs.stream().filter(run -> run.attempt().jobId().equals(jobId)).forEach(Run::stop);
  }

  /** Stops every run, and any that starts later. */
  void stopAll() {
    closed = true;
    runs.forEach(Run::stop);
  }

  boolean isClosed() {
    return closed;
  }

  /** Stops the runs whose jobs were cancelled, deleted or given to another worker. */
  void stopUnwanted() {
    for (Run run : List.copyOf(runs)) {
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

  private static boolean holds(Run run, Ticket job) {
    return job.state() == JobState.RUNNING
        && job.fence() == run.attempt().fence()
        && !job.cancelRequested();
  }

  void reportProgress() {
    for (Run run : runs) {
      Run.Snapshot latest = run.snapshot();
      if (latest != null) {
        transitions.report(run.attempt(), latest.progress(), latest.trace());
      }
    }
  }
}
