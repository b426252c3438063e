package dev.switchback.verify.duality;

import dev.switchback.function.Reduction;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * The dual set of a reduction: reduce(ℓ)·weight ≥ Σ share_i·ℓ_i + constant, whatever the losses.
 *
 * @param rescaled the factor by which the given shares were brought to their right total
 */
record Shares(double[] values, double constant, double rescaled) {
  /** Moves the given shares into the set. They are NaN if they do not fit the rows. */
  static Shares of(Reduction reduction, double[] rowWeights, double weight, double[] given) {
    double[] caps = rowWeights.clone();
    Vectors.scale(weight, caps);
    if (reduction.additive() || weight == 0) {
      return new Shares(caps, 0, 1);
    }
    if (given.length != caps.length) {
      return new Shares(Vectors.filled(caps.length, Double.NaN), Double.NaN, 1);
    }
    boolean tail = reduction.kind() == Reduction.Kind.CVAR;
    double[] shares = new double[caps.length];
    Arrays.setAll(shares, i -> Math.max(0, tail ? Math.min(given[i], caps[i]) : given[i]));
    double total = Vectors.sum(shares);
    if (tail) {
      return new Shares(fill(shares, caps, total, weight), 0, 1);
    }
    double entropy = 0;
    for (int i = 0; i < shares.length; i++) {
      double fraction = total == 0 ? 1.0 / shares.length : shares[i] / total;
      entropy -= reduction.kind() == Reduction.Kind.LOG_SUM_EXP ? EntropyLoss.of(fraction) : 0;
      shares[i] = fraction * caps[i];
    }
    return new Shares(shares, weight * entropy, total == 0 ? 1 : weight / total);
  }

  /** Scales the shares down to the total, or raises each by the same part of its room. */
  private static double[] fill(double[] shares, double[] caps, double total, double wanted) {
    double room = Vectors.sum(caps) - total;
    for (int i = 0; i < shares.length; i++) {
      if (total > wanted) {
        shares[i] *= wanted / total;
      } else if (room > 0) {
        shares[i] += (caps[i] - shares[i]) * Math.min(1, (wanted - total) / room);
      }
    }
    return shares;
  }
}
