package dev.switchback.method.level;

/**
 * How far below the centre's merit the level is set, and how long a step is trusted. These rules
 * are heuristics: they set the pace and never the claim.
 */
final class Depth {
  /** The depth falls by this factor after a miss. */
  private static final double SHRINK = 0.3;

  private static final double GAP_SHARE = 0.3;

  /** A step that gains this share of the depth lets it grow. */
  private static final double GOOD = 0.5;

  /** The radius is so many times the last step that gained, and fades by the factor. */
  private static final double TRUST = 10;

  private static final double FADE = 0.7;

  /** The least depth, as a share of the gap allowed. */
  private static final double LEAST = 0.7;

  private double depth;
  private double radius;
  private double least = LEAST;

  /** Whether the last step gained all that the cuts promised. */
  private boolean exact;

  private boolean last;
  private int misses;

  /** A start that the user chose may be close, so the first step from it is short. */
  Depth(double length, double slope, boolean cold) {
    double step = (cold ? 0.5 : 0.01) * length;
    depth = step * slope;
    radius = TRUST * step;
  }

  /** The depth to use now. It stays positive, and never needs to be far below the gap allowed. */
  double choose(double gap, double allowed) {
    if (exact && gap < 10 * depth) {
      // The cuts seem to be the function, so go for their very minimum.
      depth = gap - 1e-3 * allowed;
    } else {
      depth = Math.min(depth, GAP_SHARE * gap);
    }
    last = depth <= least * allowed;
    depth = Math.max(depth, least * allowed);
    return depth;
  }

  /** Whether an empty level set would now close the gap. */
  boolean last() {
    return last;
  }

  double value() {
    return depth;
  }

  double radius() {
    return exact ? 100 * radius : radius;
  }

  /** After a step of the given length, by which the merit fell by the gain. */
  void stepped(double gain, double length) {
    exact = gain >= 0.999 * depth;
    misses = 0;
    if (gain > 0) {
      radius = Math.max(TRUST * length, FADE * radius);
    }
    if (gain >= GOOD * depth) {
      depth *= exact ? 8 : gain >= 0.9 * depth ? 3 : 2;
    }
  }

  /** After a level set that was empty or too far away. */
  void missed(boolean proved) {
    if (!(exact && proved && ++misses < 4)) {
      exact = false;
      depth *= SHRINK;
    }
  }

  /**
   * After an empty level set that rounding kept from closing the gap. False once that is futile.
   */
  boolean tighten() {
    least *= SHRINK;
    depth *= SHRINK;
    return least > 1e-4;
  }
}
