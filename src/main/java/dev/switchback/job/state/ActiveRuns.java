package dev.switchback.job.state;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Component;

/** This process's attempts, kept in step with the store, which other replicas write too. */
@Component
public class ActiveRuns {
  private final Set<ActiveRun> runs = ConcurrentHashMap.newKeySet();
  private final JobStore store;
  private final Transitions transitions;
  private volatile boolean closed;

  ActiveRuns(JobStore store, Transitions transitions) {
    this.store = store;
    this.transitions = transitions;
  }

  public void add(ActiveRun run) {
    runs.add(run);
    if (closed) {
      run.stop();
    }
  }

  public void remove(ActiveRun run) {
    runs.remove(run);
  }

  public int size() {
    return runs.size();
  }

  public boolean contains(Attempt attempt) {
    return runs.stream().anyMatch(run -> run.attempt().equals(attempt));
  }

  public void stop(String jobId) {
    runs.stream().filter(run -> run.attempt().jobId().equals(jobId)).forEach(ActiveRun::stop);
  }

  /** Stops every run, and any that starts later. */
  public void stopAll() {
    closed = true;
    runs.forEach(ActiveRun::stop);
  }

  public boolean isClosed() {
    return closed;
  }

  /** Stops the runs whose jobs were cancelled, deleted or given to another worker. */
  public void stopUnwanted() {
    for (ActiveRun run : List.copyOf(runs)) {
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

  private static boolean holds(ActiveRun run, UnfinishedJob job) {
    return job.state() == JobState.RUNNING
        && job.fence() == run.attempt().fence()
        && !job.cancelRequested();
  }

  /** Clients see a job's progress only from the store, so a kill never takes back what they saw. */
  public void saveSnapshots() {
    RuntimeException failure = null;
    for (ActiveRun run : runs) {
      try {
        run.save(snapshot -> transitions.report(run.attempt(), snapshot));
      } catch (RuntimeException e) {
        // One job's checkpoint may be too large for the disk, and the others must still be saved.
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
