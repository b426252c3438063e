package dev.switchback.method;

import org.jspecify.annotations.Nullable;

/**
 * A proved lower bound on the objective over the feasible points.
 *
 * @param region the ball within which it holds, or null if it holds everywhere
 * @param multipliers by constraint and row; negative where a lower bound binds
 * @param domainMultipliers of each variable's bounds, signed like the rows'; null if not known. On
 *     a simplex, each includes that of the total
 * @param coneDuals by constraint, the dual vectors of its cones, and empty for other constraints;
 *     null if not known
 */
public record Bound(
    double value,
    @Nullable Region region,
    double[][] multipliers,
    double @Nullable [] domainMultipliers,
    double @Nullable [][] coneDuals) {
  public Bound(
      double value,
      @Nullable Region region,
      double[][] multipliers,
      double @Nullable [] domainMultipliers) {
    this(value, region, multipliers, domainMultipliers, null);
  }

  public Bound(double value, @Nullable Region region, double[][] multipliers) {
    this(value, region, multipliers, null);
  }

  /** A Euclidean ball, in the user's own units. */
  public record Region(double[] center, double radius) {}
}
