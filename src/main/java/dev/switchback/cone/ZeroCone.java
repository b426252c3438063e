package dev.switchback.cone;

import dev.switchback.function.structure.Cone;

/** r = 0. It has no interior, so its violation is |r|. */
public record ZeroCone() implements Cone {
  @Override
  public int size() {
    return 1;
  }

  @Override
  public double violation(double[] r, int at) {
    return Math.abs(r[at]);
  }

  @Override
  public double leastViolation(double[] r, double[] moves) {
    return Math.max(0, Math.abs(r[0]) - moves[0]);
  }

  @Override
  public void moveIntoDual(double[] z, int at) {
    // Every z is in the dual cone.
  }

  @Override
  public double multiplier(double[] z, int at) {
    return Math.abs(z[at]);
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.zero();
  }
}
