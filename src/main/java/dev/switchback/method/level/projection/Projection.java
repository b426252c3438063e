package dev.switchback.method.level.projection;

import dev.switchback.geometry.Simplex;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.Lagrangian;
import dev.switchback.verify.cut.Part;
import java.util.function.BooleanSupplier;

/**
 * The bundle of cuts, and the point nearest to a centre at which every part is within its limit. A
 * projection may be inexact: bounds are computed from its weights, which are never negative.
 */
public sealed interface Projection permits DenseProjection, SeparableProjection {

  /**
   * Whether the active-set method and a full metric suit the problem better than the dual Newton.
   */
  static boolean suitsDense(LevelProblem problem) {

    int n = problem.dimension;
    long rows = problem.linear.values().stream().mapToLong(each -> each.constraint.rows()).sum();
    long kinks = problem.parts.stream().mapToLong(Part::kinks).max().orElse(0);

    boolean separable =
        kinks > Tuning.DENSE_KINKS
            || (n > Tuning.DENSE_SIMPLEX && problem.program.domain() instanceof Simplex);
    return n <= Tuning.DENSE_VARIABLES && !(separable && rows <= n / 10);
  }

  /** About the most numbers that the metric, the cuts and their factors hold. */
  static long mostNumbers(int variables, long rows) {
    long n = variables;
    long linear = Math.min(2 * rows, Tuning.newtonRows(variables));
    long separable = n * (60 + 4L * Tuning.newtonCuts(variables) + linear);
    long dense = 6 * n * n + 4 * n * (n + Tuning.spareCuts(variables));
    return n <= Tuning.DENSE_VARIABLES ? Math.max(dense, separable) : separable;
  }

  /** The active-set method in a full metric, or else Newton steps in its diagonal. */
  static Projection of(
      LevelProblem problem, Metric metric, boolean dense, BooleanSupplier interrupted) {
    return dense
        ? new DenseProjection(problem, metric, interrupted)
        : new SeparableProjection(problem, metric, interrupted);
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
