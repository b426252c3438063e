package dev.switchback.job;

/** Where a job stands. {@code FAILED} is a fault of the service, never of the problem. */
enum JobState {
  QUEUED,
  RUNNING,
  FINISHED,
  CANCELLED,
  FAILED;

  boolean hasEnded() {
    return this != QUEUED && this != RUNNING;
  }
}
