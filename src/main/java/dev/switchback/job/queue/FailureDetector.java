package dev.switchback.job.queue;

import java.time.Duration;
import java.time.Instant;

/**
 * Says when a worker's missing heartbeats may be taken for its death. If this replica could not
 * look at the store for a while, the others probably could not write to it, and they get time to do
 * so.
 */
final class FailureDetector {
  private final Duration longestGap;
  private final Duration grace;
  private Instant lastLook = Instant.MAX;
  private Instant graceEnd = Instant.MIN;

  FailureDetector(Duration longestGap, Duration grace) {
    this.longestGap = longestGap;
    this.grace = grace;
  }

  /** Notes a look at the store that succeeded, and returns whether to believe what it showed. */
  synchronized boolean look(Instant now) {
    if (now.minus(longestGap).isAfter(lastLook)) {
      graceEnd = now.plus(grace);
    }
    lastLook = now;
    return now.isAfter(graceEnd);
  }
}
