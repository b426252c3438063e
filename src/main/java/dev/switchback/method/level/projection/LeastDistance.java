package dev.switchback.method.level.projection;

import dev.switchback.linalg.Panels;
import dev.switchback.linalg.UpdatedQr;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The shortest y in an intersection of half-spaces, by the dual active-set method of Goldfarb and
 * Idnani. The active normals stay independent, and their factors outlive a change of the excesses.
 * At all times the weights are at least 0 and y = −Σ weight·normal.
 */
final class LeastDistance<H extends Halfspace> {

  /**
   * A violation counts as none below this share of ‖y‖. Later, shorter steps remove what is left.
   */
  private static final double ACCURACY = 1e-11;

  /** A normal depends on others if this little of it, against their weights, is left over. */
  private static final double DEPENDENT = 4e-15;

  /** Larger weights come from an ill-conditioned active set, and raise the threshold no further. */
  private static final double MOST_MASS = 1e3;

  private final UpdatedQr factors = new UpdatedQr();
  private final List<H> active = new ArrayList<>();
  private final BooleanSupplier interrupted;
  private final double[] point;
  private final double[] inside;
  private final double[] outside;
  private final double[] shift;
  private final List<H> open = new ArrayList<>();
  private double[][] normals = new double[0][];
  private double[] heights = new double[0];

  /** Once it is interrupted, the point and the weights mean nothing. */
  LeastDistance(int dimension, BooleanSupplier interrupted) {
    this.interrupted = interrupted;
    point = new double[dimension];
    outside = new double[dimension];
    inside = new double[dimension + 1];
    shift = new double[dimension + 1];
  }

  double[] point() {
    return point;
  }

  List<H> active() {
    return active;
  }

  /**
   * Starts from the active half-spaces with their present excesses, less those with a negative
   * weight.
   */
  void restart() {
    while (!interrupted.getAsBoolean()) {
      solveActive();
      System.arraycopy(inside, 0, shift, 0, active.size());
      factors.solve(shift);
      int worst = -1;
      for (int k = 0; k < active.size(); k++) {
        active.get(k).weight = shift[k];
        worst = !(shift[k] >= (worst < 0 ? 0 : shift[worst])) ? k : worst;
      }
      if (worst < 0) {
        factors.expand(-1, inside, point);
        return;
      }
      drop(worst);
    }
  }

  /** With every active half-space tight: inside = R⁻ᵀ·excess. The weights are R⁻¹·inside. */
  private void solveActive() {
    for (int k = 0; k < active.size(); k++) {
      inside[k] = active.get(k).excess;
    }
    factors.solveTransposed(inside);
  }

  /**
   * Enters the most violated half-space, again and again, at most so many times.
   *
   * @return the first that contradicts the active ones, as its weight and theirs then prove
   */
  @Nullable H solve(List<H> halfspaces, int pivots) {
    for (int pivot = 0; pivot < pivots && !interrupted.getAsBoolean(); pivot++) {
      H worst = mostViolated(halfspaces);
      if (worst == null || !enter(worst)) {
        return worst;
      }
    }
    return null;
  }

  @Nullable H mostViolated(List<H> halfspaces) {
    if (normals.length < halfspaces.size()) {
      normals = new double[2 * halfspaces.size()][];
      heights = new double[normals.length];
    }
    open.clear();
    for (H each : halfspaces) {
      if (!each.active && !each.passed) {
        normals[open.size()] = each.normal;
        open.add(each);
      }
    }
    Panels.dots(normals, open.size(), point, heights);
    H worst = null;
    double largest = ACCURACY * Vectors.norm(point);
    for (int k = 0; k < open.size(); k++) {
      double violation = heights[k] + open.get(k).excess - open.get(k).noise;
      if (violation > largest) {
        largest = violation;
        worst = open.get(k);
      }
    }
    return worst;
  }

  /** Raises a weight until its half-space holds, dropping others. False if it never can. */
  boolean enter(H entering) {
    entering.weight = 0;
    while (true) {
      int count = active.size();
      double length = factors.split(entering.normal, inside, outside);
      System.arraycopy(inside, 0, shift, 0, count);
      factors.solve(shift);
      // The violation where the active ones are tight, and the rounding in it.
      double violation = entering.excess;
      double noise = entering.noise;
      double mass = 1;
      for (int k = 0; k < count; k++) {
        H other = active.get(k);
        violation -= shift[k] * other.excess;
        noise += Math.abs(shift[k]) * (other.noise + DEPENDENT * Math.abs(other.excess));
        mass += Math.abs(shift[k]);
      }
      boolean dependent = count == point.length || length <= DEPENDENT * Math.min(mass, MOST_MASS);
      if (dependent
          && entering.weight == 0
          && !(violation > noise + ACCURACY * Math.min(mass, 10) * Vectors.norm(point))) {
        entering.passed = true;
        return true;
      }
      int blocking = blocking(DEPENDENT * mass);
      if (dependent && blocking < 0) {
        for (int k = 0; k < count; k++) {
          active.get(k).weight = -shift[k] > DEPENDENT * mass ? -shift[k] : 0;
        }
        entering.weight = 1;
        return false;
      }
      double full =
          dependent
              ? Double.POSITIVE_INFINITY
              : Math.max(0, violation / (length * length) - entering.weight);
      double partial =
          blocking < 0 ? Double.POSITIVE_INFINITY : active.get(blocking).weight / shift[blocking];
      move(entering, Math.min(full, partial));
      if (blocking < 0 || full <= partial) {
        factors.append(inside, outside, length);
        active.add(entering);
        entering.active = true;
        solveActive();
        factors.expand(-1, inside, point);
        return true;
      }
      drop(blocking);
    }
  }

  /** The active half-space whose weight reaches 0 first, or −1. */
  private int blocking(double negligible) {
    int first = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < active.size(); k++) {
      if (shift[k] > negligible && active.get(k).weight / shift[k] < least) {
        least = active.get(k).weight / shift[k];
        first = k;
      }
    }
    return first;
  }

  private void move(H entering, double step) {
    for (int k = 0; k < active.size(); k++) {
      active.get(k).weight = Math.max(0, active.get(k).weight - step * shift[k]);
    }
    entering.weight += step;
  }

  private void drop(int index) {
    H dropped = active.remove(index);
    dropped.active = false;
    dropped.weight = 0;
    factors.remove(index);
  }
}
