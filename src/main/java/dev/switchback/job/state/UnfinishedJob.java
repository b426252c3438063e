package dev.switchback.job.state;

import dev.switchback.problem.Memory;
import dev.switchback.web.Tenant;
import java.time.Instant;

/**
 * What a worker needs to know of an unfinished job.
 *
 * @param fence 0 until a worker has started it
 * @param estimate the memory that the problem's shapes call for
 * @param extra the memory beyond that, which an earlier attempt asked for
 */
public record UnfinishedJob(
    String id,
    Tenant tenant,
    JobState state,
    long fence,
    boolean cancelRequested,
    int crashes,
    Memory estimate,
    Memory extra,
    Instant createdAt) {

  /** All that is reserved before it starts. */
  public Memory memory() {
    return estimate.plus(extra);
  }
}
