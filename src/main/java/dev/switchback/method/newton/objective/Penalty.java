package dev.switchback.method.newton.objective;

import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * h(x) = Σ_j max(left_j·(x_j − kink_j), right_j·(x_j − kink_j)) + Σ_g weight_g·‖x_g‖₂ on a box. The
 * groups are disjoint, and a grouped variable has its kink and any finite bound at 0.
 *
 * @param groupOf each variable's group, or −1
 */
public record Penalty(
    double[] lower,
    double[] upper,
    double[] kink,
    double[] left,
    double[] right,
    int[] groupOf,
    int[][] groups,
    double[] groupWeights)
    implements Remainder {

  /** h = 0. */
  public static Penalty none(int n) {
    Box free = Box.free(n);
    int[] groupOf = new int[n];
    Arrays.fill(groupOf, -1);
    return new Penalty(
        free.lower(),
        free.upper(),
        new double[n],
        new double[n],
        new double[n],
        groupOf,
        new int[0][],
        new double[0]);
  }

  public boolean isZero() {
    for (int j = 0; j < lower.length; j++) {
      if (left[j] != 0 || right[j] != 0 || Double.isFinite(lower[j]) || Double.isFinite(upper[j])) {
        return false;
      }
    }
    return groups.length == 0;
  }

  /** The point of the box that is nearest to the kinks. */
  public double[] restingPoint() {
    double[] point = kink.clone();
    new Box(lower, upper).project(point);
    return point;
  }

  /** The penalty on the given variables, which hold each group wholly or not at all. */
  public Penalty on(int[] variables) {
    int[] position = new int[lower.length];
    int[] renumbered = new int[groups.length];
    int[] kept = new int[groups.length];
    int count = 0;
    int[] own = new int[variables.length];
    for (int a = 0; a < variables.length; a++) {
      int group = groupOf[variables[a]];
      position[variables[a]] = a;
      if (group >= 0 && renumbered[group] == 0) {
        kept[count++] = group;
        renumbered[group] = count;
      }
      own[a] = group < 0 ? -1 : renumbered[group] - 1;
    }
    int[][] members = new int[count][];
    Arrays.setAll(members, g -> Arrays.stream(groups[kept[g]]).map(j -> position[j]).toArray());
    return new Penalty(
        Vectors.pick(lower, variables),
        Vectors.pick(upper, variables),
        Vectors.pick(kink, variables),
        Vectors.pick(left, variables),
        Vectors.pick(right, variables),
        own,
        members,
        Vectors.pick(groupWeights, Arrays.copyOf(kept, count)));
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += slope(j, x[j]) * (x[j] - kink[j]);
    }
    for (int g = 0; g < groups.length; g++) {
      sum += groupWeights[g] * norm(g, x);
    }
    return sum;
  }

  /** Without cancellation, so that the tiniest steps can be compared. */
  @Override
  public double change(double[] from, double[] step, double[] to) {
    double sum = 0;
    for (int j = 0; j < from.length; j++) {
      double before = slope(j, from[j]);
      double after = slope(j, to[j]);
      sum += after * step[j] + (after - before) * (from[j] - kink[j]);
    }
    for (int g = 0; g < groups.length; g++) {
      double squares = 0;
      for (int j : groups[g]) {
        squares += step[j] * (from[j] + to[j]);
      }
      sum += squares == 0 ? 0 : groupWeights[g] * squares / (norm(g, from) + norm(g, to));
    }
    return sum;
  }

  /** The derivative of variable j's own term, from the left at its kink. */
  public double slope(int j, double x) {
    return x > kink[j] ? right[j] : left[j];
  }

  public double norm(int group, double[] x) {
    double squares = 0;
    for (int j : groups[group]) {
      squares += x[j] * x[j];
    }
    return Math.sqrt(squares);
  }

  /** The y that minimises gradient·(y − x) + curvature·(y − x)²/2 + variable j's own term. */
  public double coordinateMinimum(int j, double x, double gradient, double curvature) {
    double above = x - (gradient + right[j]) / curvature;
    double below = x - (gradient + left[j]) / curvature;
    double y = above > kink[j] ? above : below < kink[j] ? below : kink[j];
    return y < lower[j] ? lower[j] : y > upper[j] ? upper[j] : y;
  }

  /** Which variables h is smooth in at x: those on no bound or kink, and in no group at 0. */
  public boolean[] free(double[] x) {
    boolean[] free = new boolean[x.length];
    for (int j = 0; j < x.length; j++) {
      free[j] = x[j] > lower[j] && x[j] < upper[j] && (x[j] != kink[j] || left[j] == right[j]);
    }
    for (int g = 0; g < groups.length; g++) {
      boolean moved = norm(g, x) > 0;
      for (int j : groups[g]) {
        free[j] &= moved;
      }
    }
    return free;
  }

  /** The first bound or kink that a free variable meets as it moves from x in the direction. */
  public double limit(int j, double x, double direction) {
    boolean kinked = left[j] != right[j];
    if (direction > 0) {
      return kinked && x < kink[j] ? Math.min(kink[j], upper[j]) : upper[j];
    }
    return kinked && x > kink[j] ? Math.max(kink[j], lower[j]) : lower[j];
  }

  /** The least element of gradient + ∂h(x), which is 0 exactly at a minimum. */
  public double[] residuals(double[] x, double[] gradient) {
    double[] residuals = gradient.clone();
    double[] norms = new double[groups.length];
    for (int g = 0; g < groups.length; g++) {
      norms[g] = norm(g, x);
      for (int j : groups[g]) {
        residuals[j] += norms[g] > 0 ? groupWeights[g] * x[j] / norms[g] : 0;
      }
    }
    for (int j = 0; j < x.length; j++) {
      residuals[j] = residual(j, x[j], residuals[j]);
    }
    for (int g = 0; g < groups.length; g++) {
      double length = norms[g] > 0 ? 0 : norm(g, residuals);
      for (int j : groups[g]) {
        residuals[j] *= length == 0 ? 1 : Math.max(0, 1 - groupWeights[g] / length);
      }
    }
    return residuals;
  }

  /** The same for variable j's own term and bounds. */
  public double residual(int j, double x, double gradient) {
    double least = gradient + slope(j, x);
    double greatest = gradient + (x < kink[j] ? left[j] : right[j]);
    return least > 0 && x > lower[j] ? least : greatest < 0 && x < upper[j] ? greatest : 0;
  }
}
