package dev.switchback.job.state;

/**
 * An event within the transaction that ends a job, so that what a listener stores comes with the
 * end.
 */
public record JobEnded(String id) {}
