package dev.switchback.page;

import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** A convex polygon that cuts wear down, from a window's rectangle towards a convex set. */
final class Polygon {
  /** A cut leaves this share of the window standing, so that an equality keeps a sliver. */
  private static final double SLACK = 2e-4;

  private static final int MOST_CUTS = 400;

  private final Window window;
  private final long deadlineNanos;
  private List<double[]> corners = new ArrayList<>();

  /** A convex function that is at most 0 on the set. */
  interface Excess {
    /** Returns its value at the point, and adds a subgradient to {@code slope}. */
    double at(double[] point, double[] slope);
  }

  /** After the deadline, cutting is refused. */
  Polygon(Window window, long deadlineNanos) {
    this.window = window;
    this.deadlineNanos = deadlineNanos;
    double[] flat = window.corners();
    for (int i = 0; i < flat.length; i += 2) {
      corners.add(new double[] {flat[i], flat[i + 1]});
    }
  }

  double[] flat() {
    return corners.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /** Cuts off each corner that lies outside the set, by the tangent there, until none does. */
  Polygon keep(Excess excess) {
    Set<double[]> inside = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int cuts = 0; cuts < MOST_CUTS; ) {
      double[] corner =
          corners.stream().filter(each -> !inside.contains(each)).findFirst().orElse(null);
      if (corner == null) {
        break;
      }
      requireTime();
      double[] slope = new double[2];
      double value = excess.at(corner, slope);
      if (value > 2 * slack(slope)) {
        cut(corner, value, slope);
        cuts++;
      }
      inside.add(corner);
    }
    return this;
  }

  /** Keeps the points y with value + ⟨slope, y − from⟩ ≤ 0. */
  void cut(double[] from, double value, double[] slope) {
    requireTime();
    if (!Double.isFinite(value) || !Vectors.isFinite(slope)) {
      return;
    }
    double[] heights =
        corners.stream()
            .mapToDouble(
                y ->
                    value
                        - slack(slope)
                        + slope[0] * (y[0] - from[0])
                        + slope[1] * (y[1] - from[1]))
            .toArray();
    List<double[]> kept = new ArrayList<>();
    for (int i = 0; i < heights.length; i++) {
      int next = (i + 1) % heights.length;
      double[] a = corners.get(i);
      double[] b = corners.get(next);
      if (heights[i] <= 0) {
        kept.add(a);
      }
      double share = heights[i] / (heights[i] - heights[next]);
      if (share > 0 && share < 1) {
        kept.add(new double[] {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
      }
    }
    corners = kept;
  }

  private double slack(double[] slope) {
    return SLACK * Math.hypot(slope[0] * window.width(), slope[1] * window.height());
  }

  private void requireTime() {
    if (System.nanoTime() - deadlineNanos > 0) {
      throw new OutOfTime();
    }
  }

  /** Drawing has taken too long. */
  static final class OutOfTime extends RuntimeException {
    OutOfTime() {
      super(null, null, false, false);
    }
  }
}
