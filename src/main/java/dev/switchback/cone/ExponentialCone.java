package dev.switchback.cone;

import dev.switchback.function.structure.Cone;

/** r₀ ≥ r₁·exp(r₂/r₁) and r₁ ≥ 0, with e = (1, 1, −1). */
public record ExponentialCone() implements Cone {
  @Override
  public int size() {
    return 3;
  }

  @Override
  public double violation(double[] r, int at) {
    double x = r[at];
    double y = r[at + 1];
    double z = r[at + 2];
    return Margin.root(
        x,
        y,
        z,
        y <= x && z <= -y,
        (t, out) -> {
          double log = Math.log((x + t) / (y + t));
          out[0] = (y + t) * log - z + t;
          out[1] = log + (y + t) / (x + t);
        });
  }

  @Override
  public double leastViolation(double[] r, double[] moves) {
    double[] moved = {r[0] + moves[0], r[1] + moves[1], r[2] - moves[2]};
    double raised = violation(moved, 0);
    moved[1] = r[1] - moves[1];
    return Math.min(raised, violation(moved, 0));
  }

  @Override
  public void moveIntoDual(double[] z, int at) {
    // The dual cone is z₁ ≥ z₂·(1 + log(z₀/−z₂)), with z₀ ≥ 0 ≥ z₂.
    z[at] = Math.max(0, z[at]);
    z[at + 2] = z[at] > 0 ? Math.min(0, z[at + 2]) : 0;
    double least = z[at + 2] < 0 ? z[at + 2] * (1 + Math.log(z[at] / -z[at + 2])) : 0;
    z[at + 1] = Math.max(z[at + 1], least);
  }

  @Override
  public double multiplier(double[] z, int at) {
    return z[at] + z[at + 1] - z[at + 2];
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.exponential();
  }
}
