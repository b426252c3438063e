package dev.switchback.method.engine;

/**
 * An estimate of a run.
 *
 * @param seconds on one core; only its ratio to other engines' estimates needs to be right
 * @param bytes the most memory that it takes, beside the program's own
 */
public record Cost(double seconds, long bytes) {}
