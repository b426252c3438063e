package dev.switchback.linalg.sparse;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpstrf;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * F with FᵀF = P up to rounding, for a positive semidefinite P that may be singular. F has about as
 * many rows as P has rank, and is triangular up to a permutation of its columns.
 */
public final class SquareRoot implements AutoCloseable {
  /** A pivot, or the square of a whole row of F, below this share of the diagonal is rounding. */
  private static final double NEGLIGIBLE = 1e-13;

  /** LAPACK's pivoted Cholesky cannot be interrupted, and takes under 0.1 s up to this size. */
  private static final int MAX_PIVOTED = 1500;

  private final Matrix factor;

  /** Row k of F is zero in the columns leading[0..k), and has diagonal[k] in column leading[k]. */
  private final int[] leading;

  private final double[] diagonal;

  private SquareRoot(Matrix factor, int[] leading, double[] diagonal) {
    this.factor = factor;
    this.leading = leading;
    this.diagonal = diagonal;
  }

  /**
   * Factors P, leaving out the pivots that vanish. Without pivoting that can be inaccurate, so the
   * result is tested, and if need be the diagonal is raised by the least share that makes P
   * definite.
   *
   * @throws java.util.concurrent.CancellationException once interrupted
   */
  public static SquareRoot of(Matrix p, BooleanSupplier interrupted) {
    int n = p.rows();
    PositiveFactor matrix = new PositiveFactor(p, interrupted);
    double[] own = matrix.diagonal();
    double[] floors = new double[n];
    Arrays.setAll(floors, j -> Math.max(Double.MIN_NORMAL, NEGLIGIBLE * own[j]));
    try (SparseLdl ldl = new SparseLdl(matrix.symbolic(), interrupted)) {
      boolean definite = matrix.factor(ldl, own, floors, interrupted) == 0;
      if (!definite && p instanceof DenseMatrix dense && n <= MAX_PIVOTED) {
        return pivoted(dense, own);
      }
      SquareRoot root = extract(ldl, p, own, interrupted);
      if (definite || root.reproduces(p, own)) {
        return root;
      }
      root.close();
      Arrays.fill(floors, Double.MIN_NORMAL);
      double[] raised = new double[n];
      for (double share = 4e-15; share < 1e-6 && !definite; share *= 30) {
        for (int j = 0; j < n; j++) {
          raised[j] = own[j] > 0 ? own[j] * (1 + share) : 2 * PositiveFactor.DROPPED;
        }
        definite = matrix.factor(ldl, raised, floors, interrupted) == 0;
      }
      return extract(ldl, p, own, interrupted);
    }
  }

  /** F = √D·Lᵀ, without the rows that were dropped or are negligible. */
  private static SquareRoot extract(
      SparseLdl ldl, Matrix p, double[] own, BooleanSupplier interrupted) {
    int n = own.length;
    int[] kept = IntStream.range(0, n).filter(k -> matters(ldl, k, own)).toArray();
    int[] leading = Arrays.stream(kept).map(ldl::eliminated).toArray();
    double[] roots = Arrays.stream(kept).mapToDouble(k -> Math.sqrt(ldl.pivot(k))).toArray();
    if (p instanceof DenseMatrix) {
      DenseMatrix dense = DenseMatrix.zeros(kept.length, n);
      for (int r = 0; r < kept.length; r++) {
        int row = r;
        ldl.forEachEntry(kept[r], (j, value) -> dense.set(row, j, roots[row] * value));
      }
      return new SquareRoot(dense, leading, roots);
    }
    // Filled by columns and then transposed, so that each row's columns rise.
    int[] start = new int[n + 1];
    for (int r = 0; r < kept.length; r++) {
      Adjacency.poll(r, interrupted);
      ldl.forEachEntry(kept[r], (j, value) -> start[j + 1] += value != 0 ? 1 : 0);
    }
    Adjacency.accumulate(start);
    int[] next = Arrays.copyOf(start, n);
    int[] index = new int[start[n]];
    double[] entries = new double[start[n]];
    for (int r = 0; r < kept.length; r++) {
      Adjacency.poll(r, interrupted);
      int row = r;
      ldl.forEachEntry(
          kept[r],
          (j, value) -> {
            if (value != 0) {
              index[next[j]] = row;
              entries[next[j]++] = roots[row] * value;
            }
          });
    }
    SparseMatrix columns = SparseMatrix.ofRows(kept.length, start, index, entries);
    return new SquareRoot(columns.transposed(), leading, roots);
  }

  private static boolean matters(SparseLdl ldl, int k, double[] own) {
    double pivot = ldl.pivot(k);
    boolean[] large = {pivot > NEGLIGIBLE * own[ldl.eliminated(k)]};
    if (!large[0]) {
      ldl.forEachEntry(k, (j, value) -> large[0] |= pivot * value * value > NEGLIGIBLE * own[j]);
    }
    return large[0] && pivot < PositiveFactor.DROPPED;
  }

  /** Compares FᵀFv with Pv for a random v, with P scaled to a unit diagonal. */
  private boolean reproduces(Matrix p, double[] own) {
    int n = own.length;
    SplittableRandom random = new SplittableRandom(n);
    double[] v = new double[n];
    Arrays.setAll(v, j -> own[j] > 0 ? random.nextDouble(-1, 1) / Math.sqrt(own[j]) : 0);
    double[] image = new double[factor.rows()];
    double[] error = new double[n];
    factor.multiply(v, image);
    p.multiply(v, error);
    Vectors.scale(-1, error);
    factor.addTransposed(0, image.length, image, error);
    return IntStream.range(0, n)
        .allMatch(j -> own[j] <= 0 || Math.abs(error[j]) <= 10 * NEGLIGIBLE * Math.sqrt(own[j]));
  }

  /** Cholesky with complete pivoting of P scaled to a unit diagonal, which reveals the rank. */
  private static SquareRoot pivoted(DenseMatrix p, double[] own) {
    int n = own.length;
    double[] roots = Arrays.stream(own).map(d -> Math.sqrt(Math.max(0, d))).toArray();
    double[] unit = new double[n * n];
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        unit[j * n + i] = roots[i] > 0 && roots[j] > 0 ? p.get(j, i) / roots[i] / roots[j] : 0;
      }
    }
    int[] order = new int[n];
    int[] rank = {0};
    LAPACKE_dpstrf(LAPACK_COL_MAJOR, (byte) 'L', n, unit, n, order, rank, NEGLIGIBLE);
    DenseMatrix factor = DenseMatrix.zeros(rank[0], n);
    int[] leading = new int[rank[0]];
    double[] diagonal = new double[rank[0]];
    for (int k = 0; k < rank[0]; k++) {
      for (int i = k; i < n; i++) {
        factor.set(k, order[i] - 1, unit[k * n + i] * roots[order[i] - 1]);
      }
      leading[k] = order[k] - 1;
      diagonal[k] = factor.get(k, leading[k]);
    }
    return new SquareRoot(factor, leading, diagonal);
  }

  /** F, which is closed with this object. It has no rows if P is zero. */
  public Matrix factor() {
    return factor;
  }

  /** The y with Fy = u that equals {@code near} in the variables that lead no row of F. */
  public double[] preimage(double[] u, double[] near) {
    double[] y = near.clone();
    for (int k = leading.length - 1; k >= 0; k--) {
      y[leading[k]] = 0;
      y[leading[k]] = (u[k] - factor.rowDot(k, y)) / diagonal[k];
    }
    return y;
  }

  @Override
  public void close() {
    factor.close();
  }
}
