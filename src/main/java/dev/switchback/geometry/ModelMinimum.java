package dev.switchback.geometry;

import dev.switchback.function.SimplePart;
import dev.switchback.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The least value over a domain of ⟨slope, y − x⁰⟩ + r(y), or a close bound from below. It
 * allocates nothing.
 */
public final class ModelMinimum {
  /** A step this many times longer than the domain reaches the minimum to as many digits. */
  private static final double OVERSHOOT = 1e10;

  private final Domain domain;
  private final double[] start;
  private final double farthest;
  private final @Nullable Mirror mirror;
  private double distance;

  public ModelMinimum(Domain domain, double[] start) {
    this.domain = domain;
    this.start = start;
    farthest = Extent.farthest(domain, start, null);
    mirror = domain instanceof Box ? null : new EuclideanMirror(domain, null, start);
  }

  /** The minimum, which may be −∞. */
  public double of(double[] slope, @Nullable SimplePart simple) {
    if (mirror == null) {
      return onBox((Box) domain, slope, simple);
    }
    distance = farthest;
    if (simple == null) {
      return domain.minimum(slope) - Vectors.dot(slope, start);
    }
    // Adding (V(y,x⁰) − its largest value)/h lowers the function, and makes this one step.
    double ridge = Vectors.maxAbs(simple.ridge()) * (Vectors.norm(start) + farthest);
    double h = OVERSHOOT * farthest / (Vectors.norm(slope) + Vectors.norm(simple.l1()) + ridge);
    if (!(h > 0 && Double.isFinite(h))) {
      return of(slope, null) + (farthest == 0 ? simple.value(start) : 0);
    }
    return simple.value(start) - (mirror.propose(h, slope, simple) + farthest * farthest / 2) / h;
  }

  /** A bound on how far from x⁰ the last minimum lies. */
  public double distance() {
    return distance;
  }

  private double onBox(Box box, double[] slope, @Nullable SimplePart simple) {
    double sum = 0;
    double squares = 0;
    for (int j = 0; j < slope.length; j++) {
      double l1 = simple == null ? 0 : simple.l1()[j];
      double ridge = simple == null ? 0 : simple.ridge()[j];
      double pull = Prox.shrink(-slope[j], l1);
      double free = pull == 0 ? 0 : pull / Math.abs(2 * ridge);
      double y = Math.max(box.lower()[j], Math.min(box.upper()[j], free));
      if (Double.isInfinite(y)) {
        return Double.NEGATIVE_INFINITY;
      }
      sum += slope[j] * (y - start[j]) + l1 * Math.abs(y) + ridge * y * y;
      squares += (y - start[j]) * (y - start[j]);
    }
    distance = Math.sqrt(squares);
    return sum;
  }
}
