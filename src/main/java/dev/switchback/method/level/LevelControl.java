package dev.switchback.method.level;

import dev.switchback.method.level.state.Tuning;

/** How far below the centre's merit the level is set, and how long a step is trusted. */
final class LevelControl {
  private double depth;
  private double radius;
  private double least = Tuning.LEAST_DEPTH;

  /** Whether the last step gained all that the cuts promised. */
  private boolean fullGain;

  private boolean last;
  private int misses;

  /** From a guess at the distance to the answer, and the length of the first subgradient. */
  LevelControl(double length, double subgradient, boolean cold) {
    double step = (cold ? Tuning.COLD_STEP : Tuning.WARM_STEP) * length;
    depth = step * subgradient;
    radius = Tuning.FIRST_TRUST * step;
  }

  /** Begins at a depth that is known better than the guess. */
  void beginAt(double known) {
    radius *= known / depth;
    depth = known;
  }

  /** The depth to use now. It stays positive, and never needs to be far below the gap allowed. */
  double choose(double gap, double allowed) {
    if (fullGain && gap < Tuning.FULL_REACH * depth) {
      depth = gap - Tuning.FULL_MARGIN * allowed;
    } else {
      depth = Math.min(depth, Tuning.GAP_SHARE * gap);
    }
    last = depth <= least * allowed;
    depth = Math.max(depth, least * allowed);
    return depth;
  }

  /** Whether an empty level set would now close the gap. */
  boolean last() {
    return last;
  }

  double depth() {
    return depth;
  }

  double radius() {
    return fullGain ? Tuning.FULL_TRUST * radius : radius;
  }

  /** After a step of the given length, by which the merit fell by the gain. */
  void stepped(double gain, double length) {
    fullGain = gain >= Tuning.FULL_GAIN * depth;
    misses = 0;
    if (gain > 0) {
      radius = Math.max(Tuning.TRUST * length, Tuning.FADE * radius);
    }
    if (gain >= Tuning.GOOD_GAIN * depth) {
      depth *=
          fullGain
              ? Tuning.FULL_GROWTH
              : gain >= Tuning.GREAT_GAIN * depth ? Tuning.GREAT_GROWTH : Tuning.GOOD_GROWTH;
    }
  }

  /** After a level set that was empty or too far away. */
  void missed(boolean proved) {
    if (!(fullGain && proved && ++misses < Tuning.FULL_MISSES)) {
      fullGain = false;
      depth *= Tuning.SHRINK;
    }
  }

  /**
   * After an empty level set that rounding kept from closing the gap. False once that is futile.
   */
  boolean tighten() {
    least *= Tuning.SHRINK;
    depth *= Tuning.SHRINK;
    return least > Tuning.FUTILE_DEPTH;
  }
}
