package dev.switchback.linalg.dense;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.linalg.parallel.Shards;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * AᵀWA by syrk on panels of rows scaled by √w. A narrow product is sharded by rows, each shard with
 * a sum of its own. A wide one is sharded by strips of the one sum.
 */
final class GramProduct {
  private static final int MAX_NARROW = 1024;
  private static final int SHARD_FLOPS = 1 << 20;
  private static final int PANEL_ENTRIES = 1 << 15;
  private static final int PANEL_ROWS = 256;
  private static final int STRIP = 256;

  private final DenseMatrix matrix;
  private final double @Nullable [] weights;
  private final BooleanSupplier interrupted;
  private final int m;
  private final int n;

  GramProduct(DenseMatrix matrix, double @Nullable [] weights, BooleanSupplier interrupted) {
    this.matrix = matrix;
    this.weights = weights;
    this.interrupted = interrupted;
    m = matrix.rows();
    n = matrix.columns();
  }

  void writeTo(double[] out) {
    int parts = n > MAX_NARROW ? 1 : rowShards();
    long stride = ((long) n * n + 7) & -8;
    NativeBuffer sums = NativeBufferPool.take(parts * stride);
    try {
      if (n > MAX_NARROW) {
        byStrips(sums);
      } else {
        Shards.run(parts, s -> byRows(s, parts, sums, s * stride));
      }
      int shards = Shards.count((double) parts * stride, 1 << 16);
      Shards.run(
          shards,
          s -> {
            for (int j = s; j < n; j += shards) {
              collect(j, sums, parts, stride, out);
            }
          });
    } finally {
      NativeBufferPool.give(sums);
    }
  }

  /** Each shard's sum is cleared and added, so it needs many rows; all sums take at most 32 MB. */
  private int rowShards() {
    int affordable = Math.max(2, Math.min(Shards.count(m, 512), Shards.count(1 << 22, n * n)));
    return Math.min(affordable, Shards.count((double) m * n * (n + 30), SHARD_FLOPS));
  }

  private void byRows(int shard, int shards, NativeBuffer sums, long offset) {
    Blas blas = Blas.current();
    int height = Math.max(PANEL_ROWS, PANEL_ENTRIES / n);
    int end = Shards.start(shard + 1, shards, m);
    sums.clear(offset, (long) n * n);
    int row = Shards.start(shard, shards, m);
    while (row < end) {
      Shards.check(interrupted);
      int stop = panelEnd(row, end, height);
      if (weights == null) {
        blas.syrk(n, stop - row, matrix.address(row), n, 1, sums.address(offset), n);
      } else {
        NativeBuffer panel = blas.scratch(height * n);
        int count = copyScaled(weights, row, stop, panel);
        blas.syrk(n, count, panel.address(0), n, 1, sums.address(offset), n);
      }
      row = stop;
    }
  }

  private void byStrips(NativeBuffer sum) {
    NativeBuffer panel = NativeBufferPool.take(weights == null ? 0 : (long) PANEL_ROWS * n);
    try {
      int row = 0;
      while (row < m) {
        int stop = panelEnd(row, m, PANEL_ROWS);
        int count = weights == null ? stop - row : copyScaled(weights, row, stop, panel);
        long rows = weights == null ? matrix.address(row) : panel.address(0);
        double keep = row == 0 ? 0 : 1;
        Shards.run((n + STRIP - 1) / STRIP, s -> addStrip(s * STRIP, rows, count, keep, sum));
        row = stop;
      }
    } finally {
      NativeBufferPool.give(panel);
    }
  }

  private void addStrip(int first, long rows, int count, double keep, NativeBuffer sum) {
    Shards.check(interrupted);
    Blas blas = Blas.current();
    int width = Math.min(STRIP, n - first);
    long strip = rows + (long) Double.BYTES * first;
    long corner = (long) first * n + first;
    blas.syrk(width, count, strip, n, keep, sum.address(corner), n);
    long below = strip + (long) Double.BYTES * width;
    int rest = n - first - width;
    blas.gemm(rest, width, count, 1, below, n, strip, n, keep, sum.address(corner + width), n);
  }

  /** The end of the run of rows that holds {@code height} of non-zero weight. */
  private int panelEnd(int from, int end, int height) {
    if (weights == null) {
      return Math.min(end, from + height);
    }
    int row = from;
    for (int count = 0; row < end && count < height; row++) {
      count += weights[row] != 0 ? 1 : 0;
    }
    return row;
  }

  /** Packs √w_i·a_i for the rows of non-zero weight, and returns how many there are. */
  private int copyScaled(double[] w, int from, int to, NativeBuffer panel) {
    double[] row = Blas.current().doubles(n);
    int count = 0;
    for (int i = from; i < to; i++) {
      if (w[i] != 0) {
        matrix.copyRow(i, row);
        double root = Math.sqrt(w[i]);
        for (int j = 0; j < n; j++) {
          row[j] *= root;
        }
        panel.doubles().put(count++ * n, row, 0, n);
      }
    }
    return count;
  }

  private void collect(int j, NativeBuffer sums, int parts, long stride, double[] out) {
    int corner = j * n + j;
    int length = n - j;
    if (parts == 1) {
      sums.view(corner, length).get(0, out, corner, length);
      return;
    }
    double[] total = new double[length];
    double[] part = Blas.current().doubles(length);
    for (int s = 0; s < parts; s++) {
      sums.doubles().get((int) (s * stride) + corner, part, 0, length);
      Vectors.addScaled(1, part, total, length);
    }
    System.arraycopy(total, 0, out, corner, length);
  }
}
