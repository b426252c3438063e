package dev.switchback.cone;

import dev.switchback.function.structure.Cone;

/** r₀^α·r₁^(1 − α) ≥ |r₂| and r₀, r₁ ≥ 0, for α between 0 and 1, with e = (1, 1, 0). */
public record PowerCone(double alpha) implements Cone {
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
        z == 0,
        (t, out) -> {
          double mean = (y + t) * Math.exp(alpha * Math.log((x + t) / (y + t)));
          out[0] = mean - Math.abs(z);
          out[1] = mean * (alpha / (x + t) + (1 - alpha) / (y + t));
        });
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
    double most = Math.pow(z[at] / alpha, alpha) * Math.pow(z[at + 1] / (1 - alpha), 1 - alpha);
    Entries.shorten(z, at + 2, at + 3, most);
  }

  @Override
  public double multiplier(double[] z, int at) {
    return z[at] + z[at + 1];
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.power(this);
  }
}
