package dev.switchback.function;

import java.util.Arrays;

/** Selects the largest losses up to a total weight of 1, in linear time and without sorting. */
final class Tail {
  private final double[] weights;
  private final int[] order;

  /** The weights add up to at least 1. */
  Tail(double[] weights) {
    this.weights = weights;
    order = new int[weights.length];
  }

  /**
   * Writes each row's share: its weight inside the tail, a part of it at the boundary, and 0
   * beyond. Returns the loss at the boundary.
   */
  double select(double[] losses, double[] shares) {
    Arrays.fill(shares, 0);
    // Ties must fall the same way whatever was evaluated before.
    for (int i = 0; i < order.length; i++) {
      order[i] = i;
    }
    double left = 1;
    double boundary = Double.NEGATIVE_INFINITY;
    int from = 0;
    int to = order.length;
    int seed = 1;
    while (from < to && left > 0) {
      seed = seed * 1_664_525 + 1_013_904_223;
      double pivot = losses[order[from + (seed >>> 1) % (to - from)]];
      int above = gather(losses, from, to, pivot);
      if (weigh(from, above) >= left) {
        to = above;
        continue;
      }
      // Everything above the pivot is in the tail. The rows equal to it come next.
      int level = gather(losses, above, to, Math.nextDown(pivot));
      for (int k = from; k < Math.max(level, above + 1) && left > 0; k++) {
        shares[order[k]] = Math.min(left, weights[order[k]]);
        left -= shares[order[k]];
      }
      boundary = pivot;
      from = Math.max(level, above + 1);
    }
    return boundary;
  }

  /**
   * Moves the rows whose loss exceeds the pivot to the front of the range, and returns their end.
   */
  private int gather(double[] losses, int from, int to, double pivot) {
    int end = from;
    for (int k = from; k < to; k++) {
      int row = order[k];
      order[k] = order[end];
      order[end] = row;
      end += losses[row] > pivot ? 1 : 0;
    }
    return end;
  }

  private double weigh(int from, int to) {
    double total = 0;
    for (int k = from; k < to; k++) {
      total += weights[order[k]];
    }
    return total;
  }
}
