package dev.switchback.function;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Draws rows in proportion to their weights, in constant time, by Walker's alias method. */
final class RowSampler {
  /** So many rows are drawn, and fetched from memory together, before any is evaluated. */
  private static final int GROUP = 16;

  /** A cache line holds 8 entries. Past a row's first lines the processor fetches ahead itself. */
  private static final int LINE = 8;

  private static final int FETCHED_ENTRIES = 16 * LINE;

  private final Rows rows;
  private final int[] drawn = new int[GROUP];

  /** The sum of what was fetched, kept so that the compiler keeps the loads. */
  private final double[] fetched = new double[1];

  private final boolean uniform;
  private final double total;
  private final double[] keep;
  private final int[] alias;

  RowSampler(Rows rows, double[] weights) {
    this.rows = rows;
    uniform = Arrays.stream(weights).allMatch(weight -> weight == weights[0]);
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

  /** Adds factor times an unbiased estimate of the slope of the rows' weighted sum. */
  void addSlope(double[] x, int batchSize, RandomGenerator random, double factor, double[] slope) {
    double each = factor * total / batchSize;
    for (int left = batchSize; left > 0 && each != 0; left -= GROUP) {
      int count = Math.min(GROUP, left);
      for (int k = 0; k < count; k++) {
        drawn[k] = random.nextInt(keep.length);
      }
      for (int k = 0; k < count && !uniform; k++) {
        drawn[k] = random.nextDouble() < keep[drawn[k]] ? drawn[k] : alias[drawn[k]];
      }
      fetch(count);
      for (int k = 0; k < count; k++) {
        rows.evaluateRow(drawn[k], x, each, slope);
      }
    }
  }

  /** Rows of a large matrix miss the cache. Loads that depend on nothing wait at the same time. */
  private void fetch(int count) {
    double sum = 0;
    for (int k = 0; k < count && rows instanceof LossRows losses; k++) {
      sum += losses.offsets()[drawn[k]];
    }
    if (rows.matrix() instanceof DenseMatrix dense) {
      int width = Math.min(FETCHED_ENTRIES, dense.columns());
      for (int j = 0; width > 0 && j < width + LINE - 1; j += LINE) {
        for (int k = 0; k < count; k++) {
          sum += dense.get(drawn[k], Math.min(j, width - 1));
        }
      }
    }
    fetched[0] = sum;
  }
}
