package dev.switchback.cone;

import dev.switchback.function.structure.Cone;

/** r ≥ 0, with e = 1. */
public record NonNegativeCone() implements Cone {
  @Override
  public int size() {
    return 1;
  }

  @Override
  public double violation(double[] r, int at) {
    return -r[at];
  }

  @Override
  public double leastViolation(double[] r, double[] moves) {
    return -r[0] - moves[0];
  }

  @Override
  public void moveIntoDual(double[] z, int at) {
    z[at] = Math.max(0, z[at]);
  }

  @Override
  public double multiplier(double[] z, int at) {
    return z[at];
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.nonNegative();
  }
}
