package dev.switchback.method.newton.objective;

import dev.switchback.function.LossRows;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A smooth function of the products z = Ax, whose gradient is Aᵀu for row multipliers u. It is a
 * whole piece, or a sample of one with a copy of its rows.
 */
abstract class RowPart implements SmoothPart {
  /** A smaller matrix costs too little to be worth sampling. */
  private static final int LEAST_ENTRIES = 100_000;

  /** A sample is at most this share of the rows, which bounds the copy. */
  private static final double MAX_SHARE = 0.34;

  static final int PROBED_ROWS = 300;

  final Matrix matrix;
  final Selection over;

  /** What {@link #rows} are rows of. A whole piece is its own source. */
  final RowPart source;

  final int @Nullable [] rows;

  /** Of the last evaluation. */
  final double[] residuals;

  final double[] multipliers;

  /** The frozen row weights of B. */
  double[] curvatures = {};

  /** The source's multipliers of these rows after a correction, or null before one. */
  double @Nullable [] corrected;

  /** A part's matrix, and the rows of another part that it was copied from, if any. */
  record Origin(Matrix matrix, Selection over, @Nullable RowPart source, int @Nullable [] rows) {
    static Origin whole(Matrix matrix, Selection over) {
      return new Origin(matrix, over, null, null);
    }
  }

  RowPart(Origin origin) {
    matrix = origin.matrix;
    over = origin.over;
    source = origin.source == null ? this : origin.source;
    rows = origin.rows;
    residuals = new double[matrix.rows()];
    multipliers = new double[matrix.rows()];
  }

  /** The second derivative by z_i at the last evaluation, without any coupling between rows. */
  abstract double curvature(int row, double damping);

  /** The dual of the piece, from multipliers that it may overwrite. */
  abstract PieceDual dual(double[] u);

  static double[] signs(LossRows rows) {
    double[] signs = new double[rows.count()];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = rows.sign(i);
    }
    return signs;
  }

  final int sourceRow(int i) {
    return rows == null ? i : rows[i];
  }

  /** How many of the source's rows each of these stands for. */
  final double inflation() {
    return (double) source.residuals.length / residuals.length;
  }

  /** The same function of the chosen rows, each standing for its share of the others. */
  abstract RowPart on(int[] chosen);

  final Origin copyOf(int[] chosen) {
    return new Origin(matrix.select(chosen), over, this, chosen);
  }

  @Override
  public final double sampledShare(double rowsPerColumn) {
    return sampledShare(matrix, rowsPerColumn * matrix.columns(), matrix.rows());
  }

  @Override
  public final long sampledEntries(double rowsPerColumn) {
    return (long) (sampledShare(rowsPerColumn) * (double) matrix.entries());
  }

  /** The share that so many out of all are, or 1 if the matrix is not worth sampling. */
  static double sampledShare(Matrix matrix, double wanted, int all) {
    double share = (wanted + 50) / all;
    // Sparse data often have rare columns, which a sample would miss.
    return matrix instanceof DenseMatrix && matrix.entries() >= LEAST_ENTRIES && share <= MAX_SHARE
        ? share
        : 1;
  }

  @Override
  public final SmoothPart sample(double rowsPerColumn) {
    int m = matrix.rows();
    int count = (int) Math.round(sampledShare(rowsPerColumn) * m);
    return count == m ? this : on(RowTerm.spread(m, count));
  }

  @Override
  public void freeze(double damping) {
    curvatures = curvatures.length == residuals.length ? curvatures : new double[residuals.length];
    double inflation = inflation();
    int m = curvatures.length;
    int shards = Shards.count(m, 4096);
    Shards.run(
        shards,
        s -> {
          int end = Shards.start(s + 1, shards, m);
          for (int i = Shards.start(s, shards, m); i < end; i++) {
            curvatures[i] = inflation * source.curvature(sourceRow(i), damping);
          }
        });
  }

  @Override
  public final double drift(double damping) {
    double moved = 0;
    double total = 0;
    int stride = curvatures.length / PROBED_ROWS | 1;
    for (int i = 0; i < curvatures.length && !quadratic(); i += stride) {
      double now = inflation() * source.curvature(sourceRow(i), damping);
      moved += Math.abs(now - curvatures[i]);
      total += Math.max(now, curvatures[i]);
    }
    return moved == 0 ? 0 : moved / total;
  }

  @Override
  public void addHessian(int[] position, int leading, double[][] out, BooleanSupplier interrupted) {
    int[] place = new int[over.size()];
    Arrays.setAll(place, j -> position[over.index(j)]);
    RowHessian.add(matrix, curvatures, place, leading, out, interrupted);
  }

  @Override
  public final void addDiagonal(double[] out) {
    add(1, RowHessian.diagonal(matrix, curvatures), out);
  }

  final void add(double factor, double[] local, double[] out) {
    Vectors.addScaled(factor, local, over.open(out));
    over.scatter(out);
  }

  /** Row i's corrected multiplier, given ⟨a_i, step⟩ and the step's {@link #coupling}. */
  abstract double corrected(int i, double product, double coupling);

  /** The one number through which a step moves all rows' multipliers together. */
  double coupling(double[] step) {
    return 0;
  }

  @Override
  public final void correct(double[] step, double[] gradient) {
    double[] local = over.gather(step);
    if (Vectors.maxAbs(local) == 0) {
      corrected = null;
      return;
    }
    double coupling = coupling(local);
    double[] changes = new double[residuals.length];
    double[] moved = corrected == null ? new double[changes.length] : corrected;
    double[] sum = new double[local.length];
    DenseKernels.multiplyThenAddTransposed(
        matrix,
        local,
        changes,
        (shard, from, to) -> {
          for (int i = from; i < to; i++) {
            moved[i] = corrected(i, changes[i], coupling);
            changes[i] = moved[i] - source.multipliers[sourceRow(i)];
          }
        },
        sum);
    corrected = moved;
    add(1, sum, gradient);
  }

  @Override
  public final PieceDual dualAt(double[] anchor) {
    double[] u = source.multipliers.clone();
    for (int i = 0; corrected != null && i < corrected.length; i++) {
      u[sourceRow(i)] = corrected[i];
    }
    return source.dual(u);
  }

  @Override
  public final double squaredMagnitude() {
    double sum = 0;
    for (int i = 0; i < residuals.length; i++) {
      sum += Math.abs(source.multipliers[sourceRow(i)]);
    }
    double total = Vectors.sum(curvatures);
    return total > 0 ? Math.pow(inflation() * sum, 2) / total : 0;
  }

  @Override
  public final double passSeconds() {
    return Machine.pass(matrix);
  }

  @Override
  public final double hessianSeconds(double columnShare) {
    return RowHessian.seconds(matrix, columnShare);
  }

  @Override
  public final void close() {
    if (rows != null) {
      matrix.close();
    }
  }
}
