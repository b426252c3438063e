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

  /** R⁻ᵀ·excess, so that y = −Q·tight meets every active half-space exactly. */
  private final double[] tight;

  /** The half-spaces that were violated when last looked at. They are tried before all others. */
  private final List<H> violated = new ArrayList<>();

  private double[][] normals = new double[0][];
  private double[] heights = new double[0];

  /** Once it is interrupted, the point and the weights mean nothing. */
  LeastDistance(int dimension, BooleanSupplier interrupted) {
    this.interrupted = interrupted;
    point = new double[dimension];
    outside = new double[dimension];
    inside = new double[dimension + 1];
    shift = new double[dimension + 1];
    tight = new double[dimension + 1];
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
    violated.clear();
    while (!interrupted.getAsBoolean()) {
      for (int k = 0; k < active.size(); k++) {
        tight[k] = active.get(k).excess;
      }
      factors.solveTransposed(tight);
      System.arraycopy(tight, 0, shift, 0, active.size());
      factors.solve(shift);
      int count = active.size();
      for (int k = count - 1; k >= 0; k--) {
        active.get(k).weight = shift[k];
        if (!(shift[k] >= 0)) {
          deactivate(k);
          factors.remove(k);
        }
      }
      if (active.size() == count) {
        factors.expand(-1, tight, point);
        return;
      }
    }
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

  /** The most violated of those that were violated last time, or else of all. */
  @Nullable H mostViolated(List<H> halfspaces) {
    H worst = keepViolated();
    if (worst == null) {
      violated.clear();
      violated.addAll(halfspaces);
      worst = keepViolated();
    }
    return worst;
  }

  private @Nullable H keepViolated() {
    violated.removeIf(each -> each.active || each.passed);
    if (normals.length < violated.size()) {
      normals = new double[2 * violated.size()][];
      heights = new double[normals.length];
    }
    for (int k = 0; k < violated.size(); k++) {
      normals[k] = violated.get(k).normal;
    }
    Panels.dots(normals, violated.size(), point, heights);
    H worst = null;
    double least = ACCURACY * Vectors.norm(point);
    double largest = least;
    int kept = 0;
    for (int k = 0; k < violated.size(); k++) {
      H each = violated.get(k);
      double violation = heights[k] + each.excess - each.noise;
      if (violation > least) {
        violated.set(kept++, each);
      }
      if (violation > largest) {
        largest = violation;
        worst = each;
      }
    }
    violated.subList(kept, violated.size()).clear();
    return worst;
  }

  /** Raises a weight until its half-space holds, dropping others. False if it never can. */
  boolean enter(H entering) {
    entering.weight = 0;
    double length = factors.split(entering.normal, inside, outside);
    while (true) {
      int count = active.size();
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
        tight[count] = (entering.excess - Vectors.dot(inside, tight, count)) / length;
        Vectors.addScaled(-tight[count] / length, outside, point);
        factors.append(inside, outside, length);
        active.add(entering);
        entering.active = true;
        return true;
      }
      // The rotations that drop a column also update the entering normal's split, and y.
      deactivate(blocking);
      double[] freed = factors.remove(blocking, new double[][] {inside, tight});
      Vectors.addScaled(inside[count - 1], freed, outside);
      Vectors.addScaled(tight[count - 1], freed, point);
      length = Vectors.norm(outside);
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

  private void deactivate(int index) {
    H dropped = active.remove(index);
    dropped.active = false;
    dropped.weight = 0;
  }
}
