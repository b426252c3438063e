package dev.switchback.verify;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;

/**
 * Every feasible point has ‖x‖₂ ≤ radius, because of one convex constraint.
 *
 * @param constraint its index, or −1 if the radius is infinite
 * @param rate how fast the radius grows with that constraint's bound
 */
record FeasibleRadius(double radius, int constraint, double rate) {
  static FeasibleRadius of(Program program) {
    FeasibleRadius least = new FeasibleRadius(Double.POSITIVE_INFINITY, -1, 0);
    for (int k = 0; k < program.constraints().size(); k++) {
      if (program.constraints().get(k) instanceof ConvexConstraint convex) {
        double radius = convex.term().reach(convex.atMost());
        if (radius < least.radius) {
          double step = 1e-6 * Math.abs(convex.atMost());
          double rate =
              step > 0 ? (convex.term().reach(convex.atMost() + step) - radius) / step : 0;
          least = new FeasibleRadius(radius, k, rate);
        }
      }
    }
    return least;
  }

  /** The constraint's multiplier in a bound that charges this gradient over the radius. */
  double multiplier(DualResidual left) {
    return Vectors.norm(left.gradient()) * rate;
  }
}
