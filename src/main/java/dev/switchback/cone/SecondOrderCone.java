package dev.switchback.cone;

import dev.switchback.function.structure.Cone;

/** r₀ ≥ ‖(r₁, …)‖₂, with e = (1, 0, …). */
public record SecondOrderCone(int size) implements Cone {
  @Override
  public double violation(double[] r, int at) {
    return Entries.norm(r, at + 1, at + size) - r[at];
  }

  @Override
  public double leastViolation(double[] r, double[] moves) {
    return violation(Entries.towardsAxis(r, moves), 0);
  }

  @Override
  public void moveIntoDual(double[] z, int at) {
    z[at] = Math.max(z[at], Entries.norm(z, at + 1, at + size));
  }

  @Override
  public double multiplier(double[] z, int at) {
    return z[at];
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.secondOrder(this);
  }
}
