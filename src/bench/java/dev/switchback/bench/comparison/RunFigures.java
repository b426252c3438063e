package dev.switchback.bench.comparison;

/**
 * One solver's figures. Those that it lacks are null.
 *
 * @param seconds the median run, or the cap
 * @param processorSeconds what all its threads used in that run
 * @param peakBytes the process's peak resident memory
 * @param addedBytes the part of that above a process that only holds the input
 * @param objective at its point, by the workload's own loops
 */
record RunFigures(
    String name,
    double seconds,
    double processorSeconds,
    long peakBytes,
    long addedBytes,
    Double objective,
    Double violation,
    Answer answer) {}
