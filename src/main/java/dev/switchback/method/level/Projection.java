package dev.switchback.method.level;

import dev.switchback.geometry.Simplex;

/**
 * The bundle of cuts, and the point nearest to a centre at which every part is within its limit. A
 * projection may be inexact: bounds are computed from its weights, which are never negative.
 */
sealed interface Projection permits DenseProjection, SeparableProjection {

  /** Beyond this, a full metric and its factors cost too much. */
  int DENSE_VARIABLES = 1000;

  /** Whether the active-set method and a full metric suit the model better than the dual Newton. */
  static boolean suitsDense(Model model) {

    int n = model.dimension;
    long rows = model.linear.values().stream().mapToLong(each -> each.constraint.rows()).sum();
    long kinks = model.parts.stream().mapToLong(Part::kinks).max().orElse(0);
    // Each ℓ1 kink costs the active set several tangents, and each bound that holds a pivot.
    boolean separable = kinks > 100 || (n > 300 && model.program.domain() instanceof Simplex);
    return n <= DENSE_VARIABLES && !(separable && rows <= n / 10);
  }

  /** About the most numbers that the metric, the cuts and their factors hold. */
  static long mostNumbers(int variables, long rows) {
    long n = variables;
    long linear = Math.min(2 * rows, SeparableProjection.rowCapacity(variables));
    long separable = n * (60 + 4L * SeparableProjection.capacity(variables) + linear);
    long dense = 6 * n * n + 4 * n * (n + DenseProjection.spareCuts(variables));
    return n <= DENSE_VARIABLES ? Math.max(dense, separable) : separable;
  }

  /** Remembers a cut made at x. */
  void add(Cut cut, double[] x);

  /**
   * Projects the centre, writes the point, and leaves the weighted cuts in the sum.
   *
   * @param depth how far the level lies below the centre's merit, which sets the accuracy
   * @param radius the distance beyond which the exact answer is of no interest
   * @return the distance in the metric, or +∞ if there seems to be no such point
   */
  double project(double[] centre, double depth, double radius, double[] point, Lagrangian sum);

  /** Ages the cuts, and drops the longest idle if there are too many. */
  void prune();
}
