package dev.switchback.solve;

import org.jspecify.annotations.Nullable;

/**
 * A moment of a solve. A figure that is not known yet is null; none is NaN or infinite.
 *
 * @param fraction the estimated share of the work that is done, from 0 to 1; it never falls
 * @param x the point that the method has reached, if there are two variables
 * @param upperBound in place of the lower bound, where a formula maximises
 */
public record Progress(
    long iteration,
    double seconds,
    double fraction,
    @Nullable Double objective,
    @Nullable Double lowerBound,
    @Nullable Double gap,
    @Nullable Double violation,
    double @Nullable [] x,
    @Nullable Double upperBound) {

  /** A moment of a minimisation. */
  public Progress(
      long iteration,
      double seconds,
      double fraction,
      @Nullable Double objective,
      @Nullable Double lowerBound,
      @Nullable Double gap,
      @Nullable Double violation,
      double @Nullable [] x) {
    this(iteration, seconds, fraction, objective, lowerBound, gap, violation, x, null);
  }
}
