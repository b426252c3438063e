package dev.switchback.cone;

import dev.switchback.function.structure.Cone;

/** 2·r₀·r₁ ≥ ‖(r₂, …)‖₂² and r₀, r₁ ≥ 0, with e = (1, 1, 0, …). */
public record RotatedCone(int size) implements Cone {
  @Override
  public double violation(double[] r, int at) {
    double tail = Math.sqrt(2) * Entries.norm(r, at + 2, at + size);
    double sum = r[at] + r[at + 1];
    double root = Math.hypot(r[at] - r[at + 1], tail);
    // Two forms of one root of a quadratic; each cancels where the other does not.
    return sum > 0 ? (tail * tail - 4 * r[at] * r[at + 1]) / (2 * (root + sum)) : (root - sum) / 2;
  }

  @Override
  public double leastViolation(double[] r, double[] moves) {
    double[] moved = Entries.towardsAxis(r, moves);
    moved[1] = r[1] + moves[1];
    return violation(moved, 0);
  }

  @Override
  public void moveIntoDual(double[] z, int at) {
    z[at] = Math.max(0, z[at]);
    z[at + 1] = Math.max(0, z[at + 1]);
    Entries.shorten(z, at + 2, at + size, Math.sqrt(2 * z[at]) * Math.sqrt(z[at + 1]));
  }

  @Override
  public double multiplier(double[] z, int at) {
    return z[at] + z[at + 1];
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.rotated(this);
  }
}
