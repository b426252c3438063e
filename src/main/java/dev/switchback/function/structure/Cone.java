package dev.switchback.function.structure;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * A closed convex cone of vectors r with so many entries. Its methods read and write the entries of
 * an array from a given position on.
 *
 * @param alpha for a power cone, the exponent of r₀, between 0 and 1
 */
public record Cone(Kind kind, int size, double alpha) {
  /** The cones. Each has an interior direction e, along which violations are measured. */
  public enum Kind {
    /** r₀ ≥ ‖(r₁, …)‖₂, with e = (1, 0, …). */
    SECOND_ORDER,
    /** 2·r₀·r₁ ≥ ‖(r₂, …)‖₂² and r₀, r₁ ≥ 0, with e = (1, 1, 0, …). */
    ROTATED,
    /** r₀ ≥ r₁·exp(r₂/r₁) and r₁ ≥ 0, with e = (1, 1, −1). */
    EXPONENTIAL,
    /** r₀^α·r₁^(1 − α) ≥ |r₂| and r₀, r₁ ≥ 0, with e = (1, 1, 0). */
    POWER
  }

  public static final Cone EXPONENTIAL = new Cone(Kind.EXPONENTIAL, 3, 0);

  private static final int NEWTON_STEPS = 100;

  public static Cone secondOrder(int size) {
    return new Cone(Kind.SECOND_ORDER, size, 0);
  }

  public static Cone rotated(int size) {
    return new Cone(Kind.ROTATED, size, 0);
  }

  public static Cone power(double alpha) {
    return new Cone(Kind.POWER, 3, alpha);
  }

  /** The least t that puts r + t·e in the cone. It is convex in r, and negative inside. */
  public double violation(double[] r, int at) {
    return switch (kind) {
      case SECOND_ORDER -> norm(r, at, 1) - r[at];
      case ROTATED -> {
        double tail = Math.sqrt(2) * norm(r, at, 2);
        double sum = r[at] + r[at + 1];
        double root = Math.hypot(r[at] - r[at + 1], tail);
        // Two forms of one root of a quadratic; each cancels where the other does not.
        yield sum > 0
            ? (tail * tail - 4 * r[at] * r[at + 1]) / (2 * (root + sum))
            : (root - sum) / 2;
      }
      case EXPONENTIAL, POWER -> shift(r[at], r[at + 1], r[at + 2]);
    };
  }

  /** The root of a margin that is concave and rising in t, by Newton steps within a bracket. */
  private double shift(double x, double y, double z) {
    double low = -Math.min(x, y);
    double high = Math.max(low, 0) + Math.abs(x) + Math.abs(y) + Math.abs(z);
    if (!Double.isFinite(high) || (kind == Kind.POWER ? z == 0 : y <= x && z <= low)) {
      return Double.isFinite(high) ? low : Double.NaN;
    }
    double t = low < 0 ? 0 : (low + high) / 2;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double log = Math.log((x + t) / (y + t));
      double margin;
      double rate;
      if (kind == Kind.EXPONENTIAL) {
        margin = (y + t) * log - z + t;
        rate = log + (y + t) / (x + t);
      } else {
        double mean = (y + t) * Math.exp(alpha * log);
        margin = mean - Math.abs(z);
        rate = mean * (alpha / (x + t) + (1 - alpha) / (y + t));
      }
      if (Math.abs(margin) <= 4 * Math.ulp(Math.abs(z) + Math.abs(t))) {
        return t;
      }
      low = margin >= 0 ? low : t;
      high = margin >= 0 ? t : high;
      double next = t - margin / rate;
      next = next > low && next < high ? next : (low + high) / 2;
      if (next == low || next == high) {
        break;
      }
      t = next;
    }
    return high;
  }

  /** Moves z into the dual cone, so that ⟨z, r⟩ ≥ 0 for every r of this one. */
  public void moveIntoDual(double[] z, int at) {
    z[at] = Math.max(0, z[at]);
    if (kind == Kind.SECOND_ORDER) {
      z[at] = Math.max(z[at], norm(z, at, 1));
    } else if (kind == Kind.EXPONENTIAL) {
      // The dual cone is z₁ ≥ z₂·(1 + log(z₀/−z₂)), with z₀ ≥ 0 ≥ z₂.
      z[at + 2] = z[at] > 0 ? Math.min(0, z[at + 2]) : 0;
      double least = z[at + 2] < 0 ? z[at + 2] * (1 + Math.log(z[at] / -z[at + 2])) : 0;
      z[at + 1] = Math.max(z[at + 1], least);
    } else {
      z[at + 1] = Math.max(0, z[at + 1]);
      double most =
          kind == Kind.ROTATED
              ? Math.sqrt(2 * z[at]) * Math.sqrt(z[at + 1])
              : Math.pow(z[at] / alpha, alpha) * Math.pow(z[at + 1] / (1 - alpha), 1 - alpha);
      double tail = norm(z, at, 2);
      for (int k = 2; k < size && tail > most; k++) {
        z[at + k] *= most / tail;
      }
    }
  }

  /** ⟨z, e⟩: for a dual z, the rate at which the optimum falls as a violation is allowed. */
  public double multiplier(double[] z, int at) {
    return switch (kind) {
      case SECOND_ORDER -> z[at];
      case ROTATED, POWER -> z[at] + z[at + 1];
      case EXPONENTIAL -> z[at] + z[at + 1] - z[at + 2];
    };
  }

  private double norm(double[] r, int at, int skipped) {
    return Vectors.norm(Arrays.copyOfRange(r, at + skipped, at + size));
  }
}
