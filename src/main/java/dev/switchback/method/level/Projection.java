package dev.switchback.method.level;

/**
 * The bundle of cuts, and the point nearest to a centre at which every part is within its limit. A
 * projection may be inexact: bounds are computed from its weights, which are never negative.
 */
sealed interface Projection permits DenseProjection, SeparableProjection {

  /** Whether the active-set method and a full metric suit the model better than the dual Newton. */
  static boolean suitsDense(Model model) {
    if (System.getProperty("dense") != null) return Boolean.getBoolean("dense");
    return model.dimension <= 1000;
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
