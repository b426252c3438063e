package dev.switchback.verify.cut;

import java.util.List;

/**
 * The level method's evidence.
 *
 * @param anchor where the sum is taken; it is never changed in place
 */
public record WeightedCuts(double[] anchor, List<Share> shares) {
  /**
   * A cut with a weight of at least 0.
   *
   * @param relaxation at least 0: how far its constraint is relaxed, which only lowers the sum
   */
  public record Share(Cut cut, double weight, double relaxation) {
    public Share(Cut cut, double weight) {
      this(cut, weight, 0);
    }
  }
}
