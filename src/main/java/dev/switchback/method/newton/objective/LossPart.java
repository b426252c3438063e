package dev.switchback.method.newton.objective;

import dev.switchback.function.LossRows;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.problem.fault.Origin;
import dev.switchback.verify.duality.PieceDual;

/** Σ factor·w_i·ℓ(s_i·⟨a_i,x⟩ − b_i), for a smooth loss. */
final class LossPart extends RowPart {
  private final ConicLoss loss;
  private final double factor;
  private final double[] weights;
  private final double[] signs;
  private final double[] offsets;
  private final double least;
  private final double greatest;
  private final double derivativeAtZero;

  /** It stands in where ℓ″(0) is infinite. */
  private final double curvatureNearZero;

  private LossPart(
      Origin origin,
      ConicLoss loss,
      double factor,
      double[] weights,
      double[] signs,
      double[] offsets) {
    super(origin);
    this.loss = loss;
    this.factor = factor;
    this.weights = weights;
    this.signs = signs;
    this.offsets = offsets;
    least = loss.leastSubgradient();
    greatest = loss.greatestSubgradient();
    derivativeAtZero = loss.derivative(0);
    curvatureNearZero =
        loss.curvature(0) == Double.POSITIVE_INFINITY
            ? loss.curvature(Math.max(Double.MIN_NORMAL, 1e-8 * Vectors.maxAbs(offsets)))
            : loss.curvature(0);
  }

  static LossPart of(Piece piece, Shape.Losses shape) {
    LossRows rows = shape.rows();
    return new LossPart(
        Origin.whole(rows.matrix(), piece.over()),
        shape.loss(),
        piece.weight(),
        shape.weights(),
        signs(rows),
        rows.offsets());
  }

  @Override
  RowPart on(int[] chosen) {
    return new LossPart(
        copyOf(chosen),
        loss,
        factor * weights.length / chosen.length,
        Vectors.pick(weights, chosen),
        Vectors.pick(signs, chosen),
        Vectors.pick(offsets, chosen));
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] local = over.gather(x);
    double[] values = new double[Shards.MAX];
    double[][] losses = new double[2 * Shards.MAX][];
    DenseKernels.sumOverRows(
        matrix,
        (shard, from, to, sum) -> {
          if (losses[shard] == null) {
            losses[shard] = new double[to - from];
            losses[Shards.MAX + shard] = new double[to - from];
          }
          matrix.multiply(from, to, local, residuals);
          values[shard] += apply(from, to, losses[shard], losses[Shards.MAX + shard]);
          matrix.addTransposed(from, to, multipliers, sum);
        },
        over.open(gradient));
    over.scatter(gradient);
    corrected = null;
    return factor * Vectors.sum(values);
  }

  /** Turns a block's products into residuals and multipliers, and returns its weighted loss. */
  private double apply(int from, int to, double[] losses, double[] derivatives) {
    int count = to - from;
    toResiduals(from, to);
    System.arraycopy(residuals, from, losses, 0, count);
    loss.apply(0, count, losses, derivatives);
    System.arraycopy(derivatives, 0, multipliers, from, count);
    weigh(from, to);
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += weights[from + k] * losses[k];
    }
    return sum;
  }

  private void toResiduals(int from, int to) {
    for (int i = from; i < to; i++) {
      residuals[i] = signs[i] * residuals[i] - offsets[i];
    }
  }

  private void weigh(int from, int to) {
    for (int i = from; i < to; i++) {
      multipliers[i] *= factor * weights[i] * signs[i];
    }
  }

  /**
   * Damping raises ℓ″ to a share of the secant slope (ℓ′(r) − ℓ′(0))/r, the weight in iteratively
   * reweighted least squares, which stays positive where ℓ is flat.
   */
  @Override
  double curvature(int row, double damping) {
    double r = residuals[row];
    double weight = factor * weights[row];
    double own = loss.curvature(r);
    if (own == Double.POSITIVE_INFINITY && r == 0) {
      own = curvatureNearZero;
    }
    if (damping == 0 || Math.abs(r) < 1e-6 || loss.nonNegativeDomain()) {
      return weight * own;
    }
    double secant = (signs[row] * multipliers[row] - weight * derivativeAtZero) / r;
    return Math.max(weight * own, damping * secant);
  }

  @Override
  public boolean quadratic() {
    return loss instanceof SquaredLoss || least == greatest;
  }

  @Override
  double corrected(int i, double product, double coupling) {
    double weight = ((LossPart) source).factor * weights[i];
    double moved = signs[i] * (source.multipliers[sourceRow(i)] + curvatures[i] * product);
    if (weight == 0) {
      return 0;
    }
    return signs[i]
        * (moved < weight * least
            ? weight * least
            : moved > weight * greatest ? weight * greatest : moved);
  }

  @Override
  PieceDual dual(double[] u) {
    for (int i = 0; i < u.length; i++) {
      u[i] *= signs[i];
    }
    return PieceDual.of(u);
  }

  /** Whether this is Σ c_j·(±x_j − b_j)². */
  boolean isRidge() {
    return loss instanceof SquaredLoss && matrix.isIdentity();
  }

  /** A ridge's c_j. */
  double ridge(int j) {
    return factor * weights[j];
  }

  /** Changes a ridge's multiplier, and so the gradient in its j-th variable, by the amount. */
  void shift(int j, double amount) {
    corrected = corrected == null ? multipliers.clone() : corrected;
    corrected[j] += amount;
  }
}
