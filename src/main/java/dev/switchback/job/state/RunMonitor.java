package dev.switchback.job.state;

import dev.switchback.solve.Monitor;
import dev.switchback.solve.Progress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An attempt in this process. Its solver shares only volatile fields with other threads. */
public final class RunMonitor implements Monitor {
  private final Attempt attempt;
  private volatile boolean started;
  private volatile boolean stopped;
  private volatile @Nullable Snapshot snapshot;

  public record Snapshot(Progress progress, List<Progress> trace) {}

  public RunMonitor(Attempt attempt) {
    this.attempt = attempt;
  }

  public Attempt attempt() {
    return attempt;
  }

  /** Notes that the store now has the job as running under this attempt. */
  public void markStarted() {
    started = true;
  }

  boolean hasStarted() {
    return started;
  }

  /** Whether the job then counts as cancelled is for the store to say. */
  public void stop() {
    stopped = true;
  }

  public @Nullable Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public boolean cancelled() {
    return stopped;
  }

  @Override
  public void progress(Progress progress, List<Progress> trace) {
    snapshot = new Snapshot(progress, trace);
  }
}
