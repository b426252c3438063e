package dev.switchback.method.level;

import dev.switchback.linalg.UpdatedQr;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * The shortest y in an intersection of half-spaces, by the dual active-set method of Goldfarb and
 * Idnani. The active normals stay independent, and their factors outlive a change of the excesses.
 * At all times the weights are at least 0 and y = −Σ weight·normal.
 */
final class LeastDistance<H extends Halfspace> {

  /** What became of a violated half-space. */
  enum Entry {
    ENTERED,
    /** It depends on the active ones, and contradicts them by no more than rounding. */
    REDUNDANT,
    /** It contradicts the active ones. The weights of all of them now prove that. */
    CONTRADICTS
  }

  /** A normal depends on others if this little of it, against their weights, is left over. */
  private static final double DEPENDENT = 4e-15;

  private final UpdatedQr factors = new UpdatedQr();
  private final List<H> active = new ArrayList<>();
  private final double[] point;
  private final double[] inside;
  private final double[] outside;
  private final double[] shift;

  LeastDistance(int dimension) {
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

  void clear() {
    active.forEach(LeastDistance::release);
    active.clear();
    factors.clear();
  }

  /** Starts from the active half-spaces with their present excesses, less those that now repel. */
  void restart() {
    while (true) {
      solveActive();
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

  /**
   * With every active half-space tight: inside = R⁻ᵀ·excess, and the weights R⁻¹·inside in shift.
   */
  private void solveActive() {
    for (int k = 0; k < active.size(); k++) {
      inside[k] = active.get(k).excess;
    }
    factors.solveTransposed(inside);
    System.arraycopy(inside, 0, shift, 0, active.size());
    factors.solve(shift);
  }

  /** Raises the weight of a violated half-space until it holds, dropping others on the way. */
  Entry enter(H entering) {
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
      boolean dependent = count == point.length || length <= DEPENDENT * mass;
      if (dependent && entering.weight == 0 && !(violation > noise)) {
        return Entry.REDUNDANT;
      }
      int blocking = blocking(DEPENDENT * mass);
      if (dependent && blocking < 0) {
        for (int k = 0; k < count; k++) {
          active.get(k).weight = -shift[k] > DEPENDENT * mass ? -shift[k] : 0;
        }
        entering.weight = 1;
        return Entry.CONTRADICTS;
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
        return Entry.ENTERED;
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
    release(active.remove(index));
    factors.remove(index);
  }

  private static void release(Halfspace halfspace) {
    halfspace.active = false;
    halfspace.weight = 0;
  }

  /** How far the point lies outside the half-space, beyond rounding. */
  double violation(Halfspace halfspace) {
    return Vectors.dot(halfspace.normal, point) + halfspace.excess - halfspace.noise;
  }
}
