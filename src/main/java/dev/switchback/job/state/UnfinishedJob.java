package dev.switchback.job.state;

import dev.switchback.problem.Memory;
import dev.switchback.web.Tenant;
import java.time.Instant;

/** What a worker needs to know of an unfinished job. */
public record UnfinishedJob(
    String id,
    Tenant tenant,
    JobState state,
    long fence,
    boolean cancelRequested,
    int crashes,
    Memory memory,
    Instant createdAt) {}
