package dev.switchback.job.state;

/**
 * One worker's turn at a job.
 *
 * @param fence the version of the job's row in the queue, which grows whenever it changes hands
 */
public record Attempt(String jobId, long fence) {}
