package dev.switchback.method.newton.objective;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.problem.fault.Origin;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Σ c_i·max(left·r_i, right·r_i), with each kink rounded off by a parabola over the band |r| ≤
 * width. As the band narrows, its rows come to include those that the true minimum puts on their
 * kinks.
 */
public final class KinkedPart extends RowPart {
  /** Quantiles of the residuals are taken from about this many rows, or more for a rare one. */
  private static final int PROBED_ROWS = 2000;

  private final KinkedLoss loss;
  private final double[] weights;
  private final double[] signs;
  private final double[] offsets;
  private double width = 1;
  private double bandShare = 1;

  private KinkedPart(
      Origin origin, KinkedLoss loss, double[] weights, double[] signs, double[] offsets) {
    super(origin);
    this.loss = loss;
    this.weights = weights;
    this.signs = signs;
    this.offsets = offsets;
  }

  static KinkedPart of(Piece piece, Shape.Losses shape) {
    LossRows rows = shape.rows();
    double[] weights = shape.weights().clone();
    Vectors.scale(piece.weight(), weights);
    return new KinkedPart(
        Origin.whole(rows.matrix(), piece.over()),
        (KinkedLoss) shape.loss(),
        weights,
        signs(rows),
        rows.offsets());
  }

  /** A sum of kinked losses over data: many rows or long ones, unlike a penalty on differences. */
  public static boolean suits(Shape shape) {
    if (shape instanceof Shape.Losses losses
        && losses.reduction().additive()
        && losses.loss() instanceof KinkedLoss loss
        && !loss.smooth()) {
      Matrix matrix = losses.rows().matrix();
      return matrix.entries() > 5L * Math.min(matrix.rows(), 2L * matrix.columns());
    }
    return false;
  }

  @Override
  RowPart on(int[] chosen) {
    double[] inflated = Vectors.pick(weights, chosen);
    Vectors.scale((double) weights.length / chosen.length, inflated);
    return new KinkedPart(
        copyOf(chosen), loss, inflated, Vectors.pick(signs, chosen), Vectors.pick(offsets, chosen));
  }

  @Override
  RowPart alone() {
    return new KinkedPart(Origin.whole(matrix, over), loss, weights, signs, offsets);
  }

  public int count() {
    return weights.length;
  }

  /** How many of its variables are among the marked ones. */
  public int variablesAmong(boolean[] marked) {
    return (int) IntStream.range(0, over.size()).filter(j -> marked[over.index(j)]).count();
  }

  /** Finds the residuals at x, and nothing else. */
  public void locate(double[] x) {
    DenseKernels.multiply(matrix, over.gather(x), residuals);
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] = signs[i] * residuals[i] - offsets[i];
    }
  }

  /** The residuals of the last evaluation. They are overwritten by the next. */
  public double[] residuals() {
    return residuals;
  }

  /** About the |r| that so many rows stay within. */
  public double distanceOf(double rows) {
    int stride = (int) Math.max(1, Math.min(count() / (double) PROBED_ROWS, rows / 200)) | 1;
    double[] sizes = new double[(count() + stride - 1) / stride];
    Arrays.setAll(
        sizes, k -> weights[k * stride] > 0 ? Math.abs(residuals[k * stride]) : Double.MAX_VALUE);
    Arrays.sort(sizes);
    int at = (int) Math.min(sizes.length - 1, rows / stride);
    while (at > 0 && sizes[at] == Double.MAX_VALUE) {
      at--;
    }
    return sizes[at];
  }

  /** The slope of each row's true loss at its residual. */
  public double[] subgradients() {
    return Arrays.stream(residuals).map(loss::derivative).toArray();
  }

  /** Marks the rows that lie within the distance of their kinks. */
  public void keepWithin(double distance, BitSet kept) {
    for (int i = 0; i < residuals.length; i++) {
      if (Math.abs(residuals[i]) <= distance) {
        kept.set(i);
      }
    }
  }

  public boolean isSparse() {
    return matrix instanceof SparseMatrix;
  }

  /** Marks the next row that each variable would carry to its kink, in either direction. */
  public void keepNearestInEachColumn(BitSet kept) {
    double[] distances = Vectors.filled(2 * matrix.columns(), Double.POSITIVE_INFINITY);
    int[] nearest = new int[distances.length];
    for (int i = kept.nextClearBit(0); i < residuals.length; i = kept.nextClearBit(i + 1)) {
      int row = i;
      matrix.forEachEntry(
          i,
          (j, value) -> {
            double move = signs[row] * residuals[row] / value;
            int at = 2 * j + (move > 0 ? 1 : 0);
            if (Math.abs(move) < distances[at] && weights[row] > 0) {
              distances[at] = Math.abs(move);
              nearest[at] = row;
            }
          });
    }
    IntStream.range(0, nearest.length)
        .filter(at -> Double.isFinite(distances[at]))
        .forEach(at -> kept.set(nearest[at]));
  }

  /**
   * Marks the rows whose given slopes fall short of their losses, and returns by how much in all.
   */
  public double keepMisplaced(double[] slopes, BitSet kept) {
    double excess = 0;
    for (int i = 0; i < residuals.length; i++) {
      double own = weights[i] * (loss.value(residuals[i]) - slopes[i] * residuals[i]);
      if (own > 0 && !kept.get(i)) {
        kept.set(i);
        excess += own;
      }
    }
    return excess;
  }

  public double width() {
    return width;
  }

  /** Sets the band, which is expected to hold the given share of the rows. */
  public void setBand(double width, double share) {
    this.width = width;
    bandShare = Math.min(1, share);
  }

  public int rowsInBand() {
    int count = 0;
    for (int i = 0; i < residuals.length; i++) {
      count += Math.abs(residuals[i]) <= width && weights[i] > 0 ? 1 : 0;
    }
    return count;
  }

  /** What it would cost to move every residual in the band by the band's width. */
  public double bandCost() {
    double sum = 0;
    for (int i = 0; i < residuals.length; i++) {
      sum += Math.abs(residuals[i]) <= width ? weights[i] : 0;
    }
    return sum * (loss.right() - loss.left()) * width / 4;
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] values = new double[Shards.MAX];
    DenseKernels.multiplyThenAddTransposed(
        matrix,
        over.gather(x),
        multipliers,
        (shard, from, to) -> values[shard] += apply(from, to),
        over.open(gradient));
    over.scatter(gradient);
    corrected = null;
    return Vectors.sum(values);
  }

  /** Turns a block's products into residuals and multipliers, and returns its weighted loss. */
  private double apply(int from, int to) {
    double middle = (loss.left() + loss.right()) / 2;
    double half = (loss.right() - loss.left()) / 2;
    double inverse = 1 / width;
    double sum = 0;
    for (int i = from; i < to; i++) {
      double r = signs[i] * multipliers[i] - offsets[i];
      double side = Math.max(-1, Math.min(1, r * inverse));
      double derivative = middle + half * side;
      residuals[i] = r;
      multipliers[i] = signs[i] * weights[i] * derivative;
      sum += weights[i] * (derivative * r + half * width * (1 - side * side) / 2);
    }
    return sum;
  }

  /** Damping gives a row outside the band a share of the secant's slope, as in {@link LossPart}. */
  @Override
  double curvature(int row, double damping) {
    double size = Math.abs(residuals[row]);
    return weights[row]
        * (loss.right() - loss.left())
        / 2
        * (size <= width ? 1 / width : damping / size);
  }

  @Override
  double curvedShare() {
    return bandShare;
  }

  @Override
  public boolean quadratic() {
    return false;
  }

  @Override
  double corrected(int i, double product, double coupling) {
    double weight = ((KinkedPart) source).weights[sourceRow(i)];
    double moved = signs[i] * (source.multipliers[sourceRow(i)] + curvatures[i] * product);
    return signs[i] * Math.max(weight * loss.left(), Math.min(weight * loss.right(), moved));
  }

  @Override
  PieceDual dual(double[] u) {
    Arrays.setAll(u, i -> signs[i] * u[i]);
    return PieceDual.of(u);
  }
}
