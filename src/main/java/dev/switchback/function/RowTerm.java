package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A loss on each row, reduced to one number. */
public final class RowTerm implements Term {
  /** Entries in a block of rows: 256 kB, so that the second product finds them in cache. */
  private static final long BLOCK_ENTRIES = 1 << 15;

  /** A shard has at least this many entries, and so many for each entry of its own subgradient. */
  private static final double SHARD_ENTRIES = 1 << 16;

  private static final double SHARD_COLUMNS = 32;

  private final Rows rows;
  private final Reduction reduction;
  private final Reducer reducer;
  private final Magnitudes magnitudes;
  private final boolean identity;
  private final int blockRows;
  private final int shards;

  private final double[] losses;
  private final double[] derivatives;
  private final double[] shares;
  private @Nullable RowSampler sampler;

  /** Each shard's subgradient. */
  private double[][] partial = {};

  /** Returns the part of the value that the rows from ≤ i &lt; to give, and adds to any slope. */
  private interface RowRange {
    double apply(int from, int to, double @Nullable [] slope);
  }

  /**
   * Row weights are at least 0, and all 1 if absent. They are the weights of a sum, mean or CVaR,
   * of which the last two need one above 0, and factors on the losses otherwise.
   */
  public RowTerm(Rows rows, Reduction reduction, double @Nullable [] rowWeights) {
    this(rows, reduction, Reducer.of(reduction, rows.count(), rowWeights));
  }

  private RowTerm(Rows rows, Reduction reduction, Reducer reducer) {
    this.rows = rows;
    this.reducer = reducer;
    magnitudes =
        new Magnitudes(
            rows.matrix(),
            rows instanceof LossRows plain && plain.loss() instanceof NegativeLogLoss);
    this.reduction = reduction;
    identity = rows instanceof LossRows && rows.matrix().isIdentity();
    int count = rows.count();

    long fitting = BLOCK_ENTRIES * count / Math.max(1, rows.matrix().entries());
    blockRows = (int) Math.max(16, Math.min(4096, fitting / 16 * 16));
    double perShard = Math.max(SHARD_ENTRIES, SHARD_COLUMNS * rows.matrix().columns());
    shards =
        rows instanceof LossRows ? Shards.count((double) rows.matrix().entries(), perShard) : 1;
    losses = new double[count];
    derivatives = new double[count];
    shares = reduction.additive() ? reducer.weights() : new double[count];
  }

  public Rows rows() {
    return rows;
  }

  public Reduction reduction() {
    return reduction;
  }

  /** Whether the losses act on the variables themselves, with no data matrix. */
  public boolean identity() {
    return identity;
  }

  /** The largest factor with which each row's loss enters the value. */
  public double[] weights() {
    return reducer.weights();
  }

  /** The same reduction of other rows, whose {@link #weights} are taken as they are. */
  RowTerm on(Rows others, double[] weights) {
    return new RowTerm(others, reduction, new Reducer(reduction.kind(), weights));
  }

  /** The same reduction of so many evenly spread rows, whose matrix the caller closes. */
  @Internal
  public RowTerm subsample(int count) {
    int[] chosen = spread(losses.length, count);
    double[] picked = Vectors.pick(weights(), chosen);
    double total = Vectors.sum(picked);
    Vectors.scale(total > 0 ? Vectors.sum(weights()) / total : 0, picked);
    return on(((LossRows) rows).select(chosen, null), picked);
  }

  /** One seeded choice from each of so many equal ranges, which suits sorted and periodic rows. */
  @Internal
  public static int[] spread(int rows, int count) {
    SplittableRandom random = new SplittableRandom(1);
    int[] chosen = new int[count];
    Arrays.setAll(
        chosen,
        k -> random.nextInt(Shards.start(k, count, rows), Shards.start(k + 1, count, rows)));
    return chosen;
  }

  /** The derivative of the last value by each row's loss. */
  double[] shares() {
    return shares;
  }

  /** The last maximum, or the least loss in the last CVaR's tail. */
  double boundary() {
    return reducer.boundary();
  }

  @Override
  public double value(double[] x) {
    return pass(x, 0, null);
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    return pass(x, factor, slope);
  }

  /** Returns the value, and adds to the subgradient if there is one. */
  private double pass(double[] x, double factor, double @Nullable [] slope) {
    double[] fused = reduction.additive() ? slope : null;
    // One shard is called directly: a lambda would allocate in every step of a switching method.
    double value =
        shards == 1
            ? passRows(0, losses.length, x, factor, fused)
            : inShards((from, to, sum) -> passRows(from, to, x, factor, sum), fused);
    if (!reduction.additive()) {
      value = reducer.reduce(losses, shares);
      if (slope != null && shards > 1 && reduction.kind() == Reduction.Kind.LOG_SUM_EXP) {
        // Every row has a share, so this pass is as long as the first.
        inShards(
            (from, to, sum) -> {
              addSlopes(from, to, x, factor, Objects.requireNonNull(sum));
              return 0;
            },
            slope);
      } else if (slope != null) {
        addSlopes(0, losses.length, x, factor, slope);
      }
    }
    return value;
  }

  /** The shards are added in order, so the sums do not depend on the threads. */
  private double inShards(RowRange work, double @Nullable [] slope) {
    partial = partial.length == 0 ? new double[shards][rows.matrix().columns()] : partial;
    double[] values = new double[shards];
    Shards.run(
        shards,
        s -> {
          Arrays.fill(partial[s], 0);
          values[s] =
              work.apply(
                  Shards.start(s, shards, losses.length),
                  Shards.start(s + 1, shards, losses.length),
                  slope == null ? null : partial[s]);
        });
    for (int s = 0; s < shards && slope != null; s++) {
      Vectors.addScaled(1, partial[s], slope);
    }
    return Vectors.sum(values);
  }

  /** Evaluates a range of rows block by block. In a sum it returns their part of the value. */
  private double passRows(
      int first, int end, double[] x, double factor, double @Nullable [] slope) {
    double value = 0;
    for (int from = first; from < end; from += blockRows) {
      int to = Math.min(end, from + blockRows);
      evaluateRows(from, to, x);
      value += reduction.additive() ? weightedLoss(from, to) : 0;
      if (slope != null) {
        addSlopes(from, to, x, factor, slope);
      }
    }
    return value;
  }

  /** A row of weight 0 counts for nothing, even outside its loss's domain. */
  private void evaluateRows(int from, int to, double[] x) {
    rows.evaluate(from, to, x, losses, derivatives);
    for (int i = from; i < to && reducer.anyUnweighted; i++) {
      if (weights()[i] == 0) {
        losses[i] = 0;
        derivatives[i] = 0;
      }
    }
  }

  private double weightedLoss(int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += shares[i] * losses[i];
    }
    return sum;
  }

  private void addSlopes(int from, int to, double[] x, double factor, double[] slope) {
    for (int i = from; i < to; i++) {
      derivatives[i] *= factor * shares[i];
    }
    rows.addDirections(from, to, x, derivatives, slope);
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    if (rows instanceof LossRows) {
      magnitudes.add(derivatives, sizes);
    }
  }

  @Override
  public Growth growth(Norm norm) {
    if (reduction.additive()) {
      return rows.growthOfSum(norm, weights());
    }
    double[] constants = new double[losses.length];
    double[] linears = new double[losses.length];
    rows.growth(norm, constants, linears);
    return new Growth(reducer.support(constants), reducer.support(linears));
  }

  @Override
  public double floor() {
    double floor = rows.floor();
    if (floor == Double.NEGATIVE_INFINITY
        || (floor == 0 && reduction.kind() != Reduction.Kind.LOG_SUM_EXP)) {
      return floor;
    }
    return reducer.reduce(Vectors.filled(losses.length, floor), new double[losses.length]);
  }

  @Override
  public double reach(double level) {
    // Under every reduction f is at least max_i w_i·loss_i, with a CVaR's w_i capped at 1.
    double[] weights = weights();
    boolean capped = reduction.kind() == Reduction.Kind.CVAR;
    if (rows instanceof DistanceRows distances) {
      // ‖x − p_i‖ ≥ ‖x‖ − far, and the reduction of equal losses is a multiple of them.
      double far = 0;
      for (int i = 0; i < weights.length; i++) {
        far = weights[i] > 0 ? Math.max(far, distances.length(i)) : far;
      }
      double multiple = reducer.support(Vectors.filled(weights.length, 1));
      return multiple > 0 ? far + Math.max(0, level) / multiple : Double.POSITIVE_INFINITY;
    }
    LossRows plain = (LossRows) rows;
    double least = identity ? Arrays.stream(weights).min().orElse(0) : 0;
    if (least <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    double loss = Math.max(0, level) / (capped ? Math.min(1, least) : least);
    double spread = reduction.additive() ? 1 : Math.sqrt(weights.length);
    if (plain.loss().equals(KinkedLoss.ABSOLUTE)) {
      return Vectors.norm(plain.offsets()) + spread * loss;
    }
    return plain.loss() instanceof SquaredLoss
        ? Vectors.norm(plain.offsets()) + spread * Math.sqrt(loss)
        : Double.POSITIVE_INFINITY;
  }

  /** Rows are drawn by weight. Only a sum or a mean can be sampled without bias. */
  @Override
  public void sample(
      double[] x, int batchSize, RandomGenerator random, double factor, double[] slope) {
    if (!sampled()) {
      evaluate(x, factor, slope);
      return;
    }
    if (sampler == null) {
      sampler = new RowSampler(rows, weights());
    }
    sampler.addSlope(x, batchSize, random, factor, slope);
  }

  @Override
  public Growth sampleGrowth(Norm norm) {
    if (!sampled()) {
      return growth(norm);
    }
    double[] used = Arrays.stream(weights()).map(Math::signum).toArray();
    return largestGrowth(norm, used).times(Vectors.sum(weights()));
  }

  /** Without a matrix the exact slope costs no more than the step does. */
  private boolean sampled() {
    return reduction.additive() && !identity;
  }

  /** A growth bound that holds for each row alone, times its factor. */
  Growth largestGrowth(Norm norm, double[] factors) {
    double[] constants = new double[losses.length];
    double[] linears = new double[losses.length];
    rows.growth(norm, constants, linears);
    Reducer largest = new Reducer(Reduction.Kind.MAX, factors);
    return new Growth(largest.support(constants), largest.support(linears));
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    pieces.add(new Piece(weight, over, this, rows.shape(reduction, weights())));
  }
}
