package dev.switchback.function;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Draws rows in proportion to their weights, in constant time, by Walker's alias method. */
final class RowSampler {
  private final double total;
  private final double[] keep;
  private final int[] alias;

  RowSampler(double[] weights) {
    int count = weights.length;
    total = Vectors.sum(weights);
    keep = new double[count];
    alias = new int[count];
    // Rows below the mean weight are stacked from the front, and the others from the back.
    int[] work = new int[count];
    int light = 0;
    int heavy = count;
    int heaviest = 0;
    for (int i = 0; i < count; i++) {
      keep[i] = weights[i] / total * count;
      work[keep[i] < 1 ? light++ : --heavy] = i;
      heaviest = weights[i] > weights[heaviest] ? i : heaviest;
    }
    // What rounding leaves unpaired must not fall to a row of weight 0.
    Arrays.fill(alias, heaviest);
    while (light > 0 && heavy < count) {
      int small = work[--light];
      int large = work[heavy];
      alias[small] = large;
      keep[large] -= 1 - keep[small];
      if (keep[large] < 1) {
        heavy++;
        work[light++] = large;
      }
    }
  }

  double totalWeight() {
    return total;
  }

  int draw(RandomGenerator random) {
    int row = random.nextInt(keep.length);
    return random.nextDouble() < keep[row] ? row : alias[row];
  }
}
