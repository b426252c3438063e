package dev.switchback.job;

import dev.switchback.problem.Memory;
import dev.switchback.web.Tenant;
import java.time.Instant;

/** What a worker needs to know of an unfinished job. */
record Ticket(
    String id,
    Tenant tenant,
    JobState state,
    long fence,
    boolean cancelRequested,
    int crashes,
    Memory memory,
    Instant createdAt) {}
