package dev.switchback.bench.comparison;

import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A solver with one formulation.
 *
 * @param prepare does what is not timed, and returns what is
 */
record TimedSolver<W>(String name, Function<W, Supplier<Answer>> prepare) {}
