package dev.switchback.remote.pass;

import java.io.Serializable;

/**
 * A guess at the loss where a reduction changes: the edge of a CVaR's tail, the least loss worth
 * keeping under a maximum, or the value of a log-sum-exp.
 *
 * @param tieShare the share of a loss that equals it which counts as above it
 */
public record Pivot(double loss, double tieShare) implements Serializable {
  public static final Pivot NONE = new Pivot(0, 0);

  /** The share of this loss that counts as above. */
  double above(double other) {
    return other > loss ? 1 : other == loss ? tieShare : 0;
  }
}
