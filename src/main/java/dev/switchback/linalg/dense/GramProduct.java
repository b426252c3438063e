package dev.switchback.linalg.dense;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.linalg.parallel.Shards;
import java.nio.DoubleBuffer;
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
  private final int @Nullable [] columns;
  private final int leading;
  private final BooleanSupplier interrupted;
  private final int m;
  private final int n;

  /** Only the leading columns of the product are formed. Chosen columns need weights. */
  GramProduct(
      DenseMatrix matrix,
      double @Nullable [] weights,
      int @Nullable [] columns,
      int leading,
      BooleanSupplier interrupted) {
    this.matrix = matrix;
    this.weights = weights;
    this.columns = columns;
    this.leading = leading;
    this.interrupted = interrupted;
    m = matrix.rows();
    n = columns == null ? matrix.columns() : columns.length;
  }

  void writeTo(double[] out) {
    if (leading == 0) {
      return;
    }
    int parts = n > MAX_NARROW ? 1 : rowShards();
    long stride = ((long) leading * n + 7) & -8;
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
            for (int j = s; j < leading; j += shards) {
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
    sums.clear(offset, (long) leading * n);
    int row = Shards.start(shard, shards, m);
    while (row < end) {
      int stop = panelEnd(row, end, height);
      if (weights == null) {
        addStrip(0, leading, matrix.address(row), stop - row, sums.address(offset));
      } else {
        NativeBuffer panel = blas.scratch(height * n);
        int count = copyScaled(weights, row, stop, panel);
        addStrip(0, leading, panel.address(0), count, sums.address(offset));
      }
      row = stop;
    }
  }

  private void byStrips(NativeBuffer sum) {
    NativeBuffer panel = NativeBufferPool.take(weights == null ? 0 : (long) PANEL_ROWS * n);
    try {
      for (int j = 0; j < leading; j += STRIP) {
        Shards.check(interrupted);
        sum.clear((long) j * n, (long) Math.min(STRIP, leading - j) * n);
      }
      int row = 0;
      while (row < m) {
        int stop = panelEnd(row, m, PANEL_ROWS);
        int count = weights == null ? stop - row : copyScaled(weights, row, stop, panel);
        long rows = weights == null ? matrix.address(row) : panel.address(0);
        Shards.run(
            (leading + STRIP - 1) / STRIP,
            s ->
                addStrip(
                    s * STRIP, Math.min(STRIP, leading - s * STRIP), rows, count, sum.address(0)));
        row = stop;
      }
    } finally {
      NativeBufferPool.give(panel);
    }
  }

  /** Adds the product of so many packed rows to the sum's columns from first on. */
  private void addStrip(int first, int width, long rows, int count, long sum) {
    Shards.check(interrupted);
    Blas blas = Blas.current();
    long strip = rows + (long) Double.BYTES * first;
    long corner = sum + (long) Double.BYTES * first * (n + 1);
    long skip = (long) Double.BYTES * width;
    blas.syrk(width, count, strip, n, 1, corner, n);
    blas.gemm(n - first - width, width, count, 1, strip + skip, n, strip, n, 1, corner + skip, n);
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
    double[] row = Blas.current().doubles(matrix.columns());
    int count = 0;
    for (int i = from; i < to; i++) {
      if (w[i] == 0) {
        continue;
      }
      if (columns == null) {
        matrix.copyRow(i, row);
        scale(Math.sqrt(w[i]), row, n);
        panel.doubles().put(count++ * n, row, 0, n);
      } else {
        gather(i, columns, Math.sqrt(w[i]), row, panel.doubles(), count++ * n);
      }
    }
    return count;
  }

  private static void scale(double factor, double[] row, int length) {
    for (int j = 0; j < length; j++) {
      row[j] *= factor;
    }
  }

  /** Streaming a whole row beats fetching its cache lines one by one, unless few are needed. */
  private void gather(int i, int[] chosen, double factor, double[] row, DoubleBuffer out, int at) {
    if (chosen.length < matrix.columns() / 32) {
      for (int k = 0; k < chosen.length; k++) {
        out.put(at + k, factor * matrix.get(i, chosen[k]));
      }
      return;
    }
    matrix.copyRow(i, row);
    for (int k = 0; k < chosen.length; k++) {
      out.put(at + k, factor * row[chosen[k]]);
    }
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
