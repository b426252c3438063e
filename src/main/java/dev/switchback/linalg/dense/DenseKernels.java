package dev.switchback.linalg.dense;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Products on all idle cores. The shards depend on the matrix alone, so results repeat exactly.
 * Products with vectors take sparse matrices too.
 */
public final class DenseKernels {
  /** About ten microseconds of work. */
  private static final int SHARD_ENTRIES = 1 << 15;

  /** A block of this many entries stays in the second-level cache between its two products. */
  private static final int BLOCK_ENTRIES = 1 << 15;

  private static final int MAX_BLOCK_ROWS = 1024;
  private static final int TILE = 64;

  /** Work on the rows from ≤ i &lt; to. Shards run at once; a shard's blocks come in order. */
  @FunctionalInterface
  public interface RowBlock {
    /** The shard is below {@link Shards#MAX}, and indexes any partial sums. */
    void apply(int shard, int from, int to);
  }

  /** Adds a block's part of a sum over the rows to the shard's own partial sum. */
  @FunctionalInterface
  public interface RowSum {
    void add(int shard, int from, int to, double[] sum);
  }

  private DenseKernels() {}

  /** out = Ax. */
  public static void multiply(Matrix a, double[] x, double[] out) {
    int shards = shards(a);
    int m = a.rows();
    Shards.run(
        shards,
        s -> a.multiply(Shards.start(s, shards, m), Shards.start(s + 1, shards, m), x, out));
  }

  /** out += Aᵀu. */
  public static void addTransposed(Matrix a, double[] u, double[] out) {
    sumOverRows(a, (shard, from, to, sum) -> a.addTransposed(from, to, u, sum), out);
  }

  /** out += Aᵀu, and magnitudes_j += Σ|u_i·a_ij|, in one pass. */
  public static void addTransposedWithMagnitudes(
      Matrix a, double[] u, double[] out, double[] magnitudes) {
    double[][] sizes = new double[Shards.MAX][];
    sumOverRows(
        a,
        (shard, from, to, sum) -> {
          sizes[shard] = sizes[shard] == null ? new double[out.length] : sizes[shard];
          if (a instanceof DenseMatrix dense) {
            dense.addTransposed(from, to, u, sum);
            dense.addMagnitudes(from, to, u, sizes[shard]);
          } else {
            addSparse((SparseMatrix) a, from, to, u, sum, sizes[shard]);
          }
        },
        out);
    for (double[] part : sizes) {
      if (part != null) {
        Vectors.addScaled(1, part, magnitudes);
      }
    }
  }

  private static void addSparse(
      SparseMatrix a, int from, int to, double[] u, double[] sum, double[] sizes) {
    for (int i = from; i < to; i++) {
      for (int p = a.start(i); u[i] != 0 && p < a.start(i + 1); p++) {
        double product = u[i] * a.value(p);
        sum[a.column(p)] += product;
        sizes[a.column(p)] += Math.abs(product);
      }
    }
  }

  /**
   * Reads A once. For each block of rows: r[from..to) = Ax, the callback turns those entries of r
   * into u, and out += Aᵀu.
   */
  public static void multiplyThenAddTransposed(
      Matrix a, double[] x, double[] r, RowBlock rows, double[] out) {
    sumOverRows(
        a,
        (shard, from, to, sum) -> {
          a.multiply(from, to, x, r);
          rows.apply(shard, from, to);
          a.addTransposed(from, to, r, sum);
        },
        out);
  }

  /** Adds to out a sum over the blocks of {@link #forEachBlock}. */
  public static void sumOverRows(Matrix a, RowSum rows, double[] out) {
    double[][] sums = new double[Shards.MAX][];
    sums[0] = out;
    forEachBlock(
        a,
        (shard, from, to) -> {
          sums[shard] = sums[shard] == null ? new double[out.length] : sums[shard];
          rows.add(shard, from, to, sums[shard]);
        });
    for (int s = 1; s < sums.length; s++) {
      if (sums[s] != null) {
        Vectors.addScaled(1, sums[s], out);
      }
    }
  }

  /** Visits cache-sized blocks of A's rows, of at most 1,024 rows each. */
  public static void forEachBlock(Matrix a, RowBlock rows) {
    int m = a.rows();
    // Each shard pays for a vector of its own, which must stay small beside its entries.
    int shards = Math.min(shards(a), Shards.count((double) a.entries(), 8.0 * a.columns()));
    double perRow = Math.max(1, (double) a.entries() / Math.max(1, m));
    int block = (int) Math.max(16, Math.min(MAX_BLOCK_ROWS, BLOCK_ENTRIES / perRow)) & -8;
    Shards.run(
        shards,
        s -> {
          int end = Shards.start(s + 1, shards, m);
          for (int from = Shards.start(s, shards, m); from < end; from += block) {
            rows.apply(s, from, Math.min(end, from + block));
          }
        });
  }

  private static int shards(Matrix a) {
    return Shards.count(a.entries() + 8.0 * a.rows(), SHARD_ENTRIES);
  }

  /**
   * Sets out[j·n + i] = (AᵀWA)_ij for i ≥ j, and leaves the other entries alone.
   *
   * @param weights W's diagonal, at least 0, or null for the identity. Rows of weight 0 are not
   *     read
   */
  public static void gram(
      DenseMatrix a, double @Nullable [] weights, double[] out, BooleanSupplier interrupted) {
    new GramProduct(a, weights, null, a.columns(), interrupted).writeTo(out);
  }

  /** The same for the k given columns of A, and only for j &lt; leading: out[j·k + i] for i ≥ j. */
  public static void gram(
      DenseMatrix a,
      double[] weights,
      int[] columns,
      int leading,
      double[] out,
      BooleanSupplier interrupted) {
    boolean all = columns.length == a.columns();
    for (int j = 0; all && j < columns.length; j++) {
      all = columns[j] == j;
    }
    new GramProduct(a, weights, all ? null : columns, leading, interrupted).writeTo(out);
  }

  /** Aᵀ as a new matrix, which the caller closes. */
  public static DenseMatrix transpose(DenseMatrix a) {
    int m = a.rows();
    int n = a.columns();
    DenseMatrix result = DenseMatrix.uninitialised(n, m);
    int shards = shards(a);
    int across = (n + TILE - 1) / TILE;
    int tiles = across * ((m + TILE - 1) / TILE);
    Shards.run(
        shards,
        s -> {
          double[] tile = new double[Math.min(TILE, m) * TILE];
          double[] line = new double[TILE];
          for (int t = Shards.start(s, shards, tiles);
              t < Shards.start(s + 1, shards, tiles);
              t++) {
            int top = t / across * TILE;
            int left = t % across * TILE;
            int height = Math.min(TILE, m - top);
            int width = Math.min(TILE, n - left);
            for (int i = 0; i < height; i++) {
              a.read(top + i, left, tile, i * TILE, width);
            }
            for (int j = 0; j < width; j++) {
              for (int i = 0; i < height; i++) {
                line[i] = tile[i * TILE + j];
              }
              result.write(left + j, top, line, 0, height);
            }
          }
        });
    return result;
  }
}
