package dev.switchback.job.state;

/** Where a job stands. {@code FAILED} is a fault of the service, never of the problem. */
public enum JobState {
  QUEUED,
  RUNNING,
  FINISHED,
  CANCELLED,
  FAILED;

  public boolean hasEnded() {
    return this != QUEUED && this != RUNNING;
  }
}
