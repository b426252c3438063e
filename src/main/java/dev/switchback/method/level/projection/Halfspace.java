package dev.switchback.method.level.projection;

/** ⟨normal, y⟩ + excess ≤ 0, where the normal has length 1 or 0. */
class Halfspace {
  final double[] normal;
  double excess;

  /** The violation that is put down to rounding. */
  double noise;

  /** The multiplier. */
  double weight;

  boolean active;

  /** Found redundant since the excesses were set. */
  boolean passed;

  Halfspace(double[] normal) {
    this.normal = normal;
  }
}
