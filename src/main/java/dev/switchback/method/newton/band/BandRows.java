package dev.switchback.method.newton.band;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some kinked rows, each with its kink rounded off by a parabola. A row's multiplier is u₀ + σ·r,
 * clipped to its interval. The rows on their parabolas form the band.
 */
final class BandRows implements RoundedPart, AutoCloseable {
  private static final int SHARD_ROWS = 4096;

  final WorkingRows working;
  final KinkedRows source;

  /** Among the source's. */
  final int[] rows;

  final Matrix matrix;
  final double[] residuals;
  final double[] lower;
  final double[] upper;

  /** σ. */
  final double[] stiffness;

  /** u₀. */
  final double[] centres;

  private final double[] scales;
  private final double[] offsets;
  private final double[] multipliers;
  private final double[] rates;
  private final double[] changes;

  /** The residuals at the start of the stage. */
  private final double[] before;

  /** In the columns and then the threshold. */
  private final double[] gradient;

  /** Each column's mean square, over all of the source's rows. */
  private final double[] squares;

  private int band;
  private double bandStiffness;
  private double dualMove;

  private BandRows(WorkingRows working, int[] rows, double[] squares) {
    this.working = working;
    this.rows = rows;
    this.squares = squares;
    source = working.source;
    int m = rows.length;
    matrix = m == source.matrix.rows() ? source.matrix : source.matrix.select(rows);
    residuals = new double[m];
    lower = new double[m];
    upper = new double[m];
    stiffness = new double[m];
    centres = new double[m];
    scales = new double[m];
    offsets = new double[m];
    multipliers = new double[m];
    rates = new double[m];
    changes = new double[m];
    before = new double[m];
    gradient = new double[squares.length + 1];
  }

  /**
   * The given rows at x, without any stiffness yet.
   *
   * @param inflation how many rows each stands for
   */
  static BandRows at(
      WorkingRows working, int[] rows, double inflation, double[] squares, double[] x) {
    BandRows own = new BandRows(working, rows, squares);
    DenseKernels.multiply(own.matrix, own.source.over.gather(x), own.rates);
    double threshold = own.source.threshold(x);
    own.inShards(
        (shard, from, to) -> {
          for (int k = from; k < to; k++) {
            own.describe(k, own.rates[k], inflation, threshold);
          }
        });
    Vectors.copy(own.residuals, own.before);
    return own;
  }

  private void describe(int k, double product, double inflation, double threshold) {
    scales[k] = source.scale(rows[k]);
    offsets[k] = source.offset(rows[k], product);
    lower[k] = inflation * source.lower(rows[k], product);
    upper[k] = inflation * source.upper(rows[k], product);
    residuals[k] = scales[k] * product - offsets[k] - threshold;
  }

  /** The same source's other rows. */
  BandRows with(int[] others, double[] x) {
    return at(working, others, 1, squares, x);
  }

  /** Folds the rows that are not marked, and leaves this object good only for closing. */
  void foldUnmarked(boolean[] marked) {
    working.fold(rows, matrix, marked, multipliers, offsets);
  }

  /** The marked rows, in the same state. The caller closes this object, and updates that one. */
  BandRows keeping(boolean[] marked) {
    foldUnmarked(marked);
    int[] places = IntStream.range(0, rows.length).filter(k -> marked[k]).toArray();
    BandRows own =
        new BandRows(working, Arrays.stream(places).map(k -> rows[k]).toArray(), squares);
    for (int a = 0; a < places.length; a++) {
      own.copy(a, this, places[a]);
    }
    own.update();
    return own;
  }

  private void copy(int a, BandRows from, int k) {
    scales[a] = from.scales[k];
    offsets[a] = from.offsets[k];
    lower[a] = from.lower[k];
    upper[a] = from.upper[k];
    residuals[a] = from.residuals[k];
    before[a] = from.before[k];
    stiffness[a] = from.stiffness[k];
    centres[a] = from.centres[k];
  }

  private void inShards(DenseKernels.RowBlock work) {
    int m = rows.length;
    int shards = Shards.count(m, SHARD_ROWS);
    Shards.run(
        shards, s -> work.apply(s, Shards.start(s, shards, m), Shards.start(s + 1, shards, m)));
  }

  int band() {
    return band;
  }

  boolean inBand(int k) {
    return multipliers[k] > lower[k] && multipliers[k] < upper[k];
  }

  /** The factor on row k's outer product in a Hessian, were it in the band. */
  double curvature(int k) {
    return stiffness[k] * scales[k] * scales[k];
  }

  /** The root mean square of the residuals' changes in this stage. */
  double movement() {
    return Vectors.distance(residuals, before) / Math.sqrt(Math.max(1, rows.length));
  }

  double movement(int k) {
    return Math.abs(residuals[k] - before[k]);
  }

  /** Starts a stage from the present multipliers. The caller sets the stiffness, and updates. */
  void recentre() {
    Vectors.copy(multipliers, centres);
    for (int k = 0; k < rows.length && source instanceof KinkedRows.OfConstraint; k++) {
      describe(k, residuals[k] + offsets[k], 1, 0);
      centres[k] = Math.max(lower[k], Math.min(upper[k], centres[k]));
    }
    Vectors.copy(residuals, before);
  }

  /** Brings the multipliers and the gradient in line with the centres and the stiffness. */
  void update() {
    move(0);
  }

  @Override
  public void addGradient(double[] out) {
    working.addGradient(out);
    WorkingRows.addTo(source, gradient, out);
  }

  @Override
  public void aim(double[] direction) {
    DenseKernels.multiply(matrix, source.over.gather(direction), rates);
    toRates(rates, scales, source.threshold(direction));
  }

  private static void toRates(double[] products, double[] scales, double threshold) {
    for (int k = 0; k < products.length; k++) {
      products[k] = scales[k] * products[k] - threshold;
    }
  }

  @Override
  public void probe(double length, double[] derivatives) {
    double[][] sums = new double[Shards.MAX][];
    inShards((shard, from, to) -> sums[shard] = probe(length, from, to));
    for (int s = 0; s < sums.length && sums[s] != null; s++) {
      Vectors.addScaled(1, sums[s], derivatives);
    }
  }

  /** The first derivative is given as its change from the start. */
  private double[] probe(double length, int from, int to) {
    clip(length, from, to);
    double slope = 0;
    double curvature = 0;
    for (int k = from; k < to; k++) {
      slope += (changes[k] - multipliers[k]) * rates[k];
      curvature += inside(changes[k], k) * stiffness[k] * rates[k] * rates[k];
    }
    return new double[] {slope, curvature};
  }

  /** Writes the multipliers at this distance. The compiler vectorises a loop without sums. */
  private void clip(double length, int from, int to) {
    for (int k = from; k < to; k++) {
      changes[k] = centres[k] + stiffness[k] * (residuals[k] + length * rates[k]);
    }
    for (int k = from; k < to; k++) {
      changes[k] = Math.max(lower[k], Math.min(upper[k], changes[k]));
    }
  }

  /** 1 or 0, without a branch. */
  private double inside(double multiplier, int k) {
    return (double)
        ((Double.doubleToRawLongBits(lower[k] - multiplier + 0.0)
                & Double.doubleToRawLongBits(multiplier - upper[k] + 0.0))
            >>> 63);
  }

  @Override
  public void move(double length) {
    double[][] sums = new double[Shards.MAX][];
    inShards((shard, from, to) -> sums[shard] = move(length, from, to));
    double[] total = new double[4];
    for (int s = 0; s < sums.length && sums[s] != null; s++) {
      Vectors.addScaled(1, sums[s], total);
    }
    DenseKernels.addTransposed(matrix, changes, gradient);
    gradient[squares.length] -= total[0];
    band = (int) total[1];
    bandStiffness = total[2];
    dualMove = total[3];
  }

  private double[] move(double length, int from, int to) {
    clip(length, from, to);
    double total = 0;
    double count = 0;
    double stiff = 0;
    double moved = 0;
    for (int k = from; k < to; k++) {
      double change = changes[k] - multipliers[k];
      double inside = inside(changes[k], k);
      double residual = residuals[k] + length * rates[k];
      residuals[k] = residual;
      multipliers[k] = changes[k];
      changes[k] = scales[k] * change;
      total += change;
      count += inside;
      stiff += inside * stiffness[k];
      moved += inside * stiffness[k] * residual * residual;
    }
    return new double[] {total, count, stiff, moved / 2};
  }

  @Override
  public double dualMove() {
    return dualMove;
  }

  /** An empty band of data counts as one row, so that no variable is left without a scale. */
  @Override
  public void addDiagonal(double[] out) {
    double total = band > 0 || !source.isData() ? bandStiffness : Vectors.maxAbs(stiffness);
    for (int j = 0; j < squares.length; j++) {
      out[source.over.index(j)] += total * squares[j];
    }
    if (source.threshold >= 0) {
      out[source.threshold] += total;
    }
  }

  @Override
  public double stepSeconds() {
    return Machine.pass(matrix) + Machine.KINKED_ROW * rows.length;
  }

  @Override
  public void close() {
    if (rows.length < source.matrix.rows()) {
      matrix.close();
    }
  }
}
