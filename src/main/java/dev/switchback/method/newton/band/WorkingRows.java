package dev.switchback.method.newton.band;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;

/**
 * The rows that are kept as they are. Each other row is taken to stay on its side of its kink, so
 * together they fold into one affine function, which lies below their losses.
 */
final class WorkingRows {
  private static final byte KEPT = 0;
  private static final byte BELOW = 1;
  private static final byte ABOVE = 2;

  final KinkedRows source;

  /** The folded rows' gradient, in the source's columns and then its threshold. */
  private final double[] gradient;

  private final byte[] sides;
  private double constant;

  /** Keeps every row. */
  WorkingRows(KinkedRows source) {
    this.source = source;
    gradient = new double[source.matrix.columns() + 1];
    sides = new byte[source.matrix.rows()];
  }

  /** Rising. */
  int[] kept() {
    int[] rows = new int[count()];
    for (int i = 0, k = 0; k < rows.length; i++) {
      rows[k] = i;
      k += sides[i] == KEPT ? 1 : 0;
    }
    return rows;
  }

  int count() {
    int count = 0;
    for (byte side : sides) {
      count += side == KEPT ? 1 : 0;
    }
    return count;
  }

  /** The folded function's value at the origin. */
  double constant() {
    return constant;
  }

  void addGradient(double[] out) {
    addTo(source, gradient, out);
  }

  /** Adds a vector in the rows' columns and threshold to one in all variables. */
  static void addTo(KinkedRows rows, double[] local, double[] out) {
    for (int j = 0; j < local.length - 1; j++) {
      out[rows.over.index(j)] += local[j];
    }
    if (rows.threshold >= 0) {
      out[rows.threshold] += local[local.length - 1];
    }
  }

  /** The multipliers of all rows of a loss, given those of the kept ones. */
  double[] multipliers(double[] ofKept) {
    double[] all = new double[sides.length];
    inShards((shard, from, to) -> writeMultipliers(from, to, all));
    int[] rows = kept();
    for (int k = 0; k < rows.length; k++) {
      all[rows[k]] = ofKept[k];
    }
    return all;
  }

  private void writeMultipliers(int from, int to, double[] out) {
    for (int i = from; i < to; i++) {
      double above = sides[i] >> 1;
      out[i] = above * source.upper(i, 0) + (1 - above) * source.lower(i, 0);
    }
  }

  private void inShards(DenseKernels.RowBlock work) {
    int m = sides.length;
    int shards = Shards.count(m, 8192);
    Shards.run(
        shards, s -> work.apply(s, Shards.start(s, shards, m), Shards.start(s + 1, shards, m)));
  }

  /**
   * Folds those of the given rows that are not marked.
   *
   * @param copy holds just these rows
   */
  void fold(int[] rows, Matrix copy, boolean[] marked, double[] multipliers, double[] offsets) {
    double[] factors = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      if (!marked[k]) {
        sides[rows[k]] = multipliers[k] == source.upper(rows[k], offsets[k]) ? ABOVE : BELOW;
        factors[k] = multipliers[k] * source.scale(rows[k]);
        gradient[gradient.length - 1] -= multipliers[k];
        constant -= multipliers[k] * offsets[k];
      }
    }
    DenseKernels.addTransposed(copy, factors, gradient);
  }

  /**
   * Folds afresh, in one pass. It keeps the rows that lie within the margin of their kinks at x.
   *
   * @param growing whether it also keeps the rows that were kept before, or have changed sides
   */
  void refold(double[] x, double margin, boolean growing) {
    double[] factors = new double[sides.length];
    double[][] sums = new double[Shards.MAX][2];
    double threshold = source.threshold(x);
    Arrays.fill(gradient, 0);
    DenseKernels.multiplyThenAddTransposed(
        source.matrix,
        source.over.gather(x),
        factors,
        (shard, from, to) -> {
          if (growing || !source.isData()) {
            review(from, to, factors, threshold, margin, sums[shard]);
          } else {
            classify(from, to, factors, threshold, margin, sums[shard]);
          }
        },
        gradient);
    constant = 0;
    for (double[] sum : sums) {
      gradient[gradient.length - 1] -= sum[0];
      constant -= sum[1];
    }
  }

  /** Keeps also the given number of rows that are nearest to their kinks at x. */
  void widen(double[] x, int count) {
    double[] distances = new double[sides.length];
    source.matrix.multiply(source.over.gather(x), distances);
    double threshold = source.threshold(x);
    Arrays.setAll(
        distances,
        i -> Math.abs(source.scale(i) * distances[i] - source.offset(i, distances[i]) - threshold));
    Arrays.sort(distances);
    refold(x, count < distances.length ? distances[count] : Double.POSITIVE_INFINITY, true);
  }

  /**
   * Turns products into factors on the rows. A residual's sign is as good as random, so this does
   * not branch on it.
   */
  private void classify(
      int from, int to, double[] products, double threshold, double margin, double[] sums) {
    double total = 0;
    double offsets = 0;
    for (int i = from; i < to; i++) {
      double scale = source.scale(i);
      double offset = source.offset(i, 0);
      double residual = scale * products[i] - offset - threshold;
      int far = (int) (Double.doubleToRawLongBits(margin - Math.abs(residual)) >>> 63);
      int below = (int) (Double.doubleToRawLongBits(residual) >>> 63);
      double multiplier = (far & below) * source.lower(i, 0) + (far & ~below) * source.upper(i, 0);
      sides[i] = (byte) (far * (ABOVE - below));
      products[i] = scale * multiplier;
      total += multiplier;
      offsets += multiplier * offset;
    }
    sums[0] += total;
    sums[1] += offsets;
  }

  private void review(
      int from, int to, double[] products, double threshold, double margin, double[] sums) {
    for (int i = from; i < to; i++) {
      double product = products[i];
      double offset = source.offset(i, product);
      double residual = source.scale(i) * product - offset - threshold;
      double lower = source.lower(i, product);
      double upper = source.upper(i, product);
      double multiplier = residual > 0 ? upper : lower;
      // A constraint is folded only where it is slack, whichever bound is the nearer.
      boolean stays =
          Double.isFinite(upper - lower)
              ? sides[i] == (residual > 0 ? ABOVE : BELOW) || lower == upper
              : multiplier == 0;
      sides[i] = stays && Math.abs(residual) >= margin ? sides[i] : KEPT;
      multiplier = sides[i] == KEPT ? 0 : multiplier;
      products[i] = source.scale(i) * multiplier;
      sums[0] += multiplier;
      sums[1] += multiplier * offset;
    }
  }
}
