package dev.switchback.method.newton.objective;

import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.dense.Elementwise;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.problem.fault.Origin;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.List;

/**
 * factor·log Σ exp(k_i·⟨a_i,x⟩ − c_i), with every k_i ≠ 0. With shares p = softmax, the multipliers
 * are u_i = factor·p_i·k_i, and the Hessian is factor·(Aᵀ·diag(p·k²)·A − μμᵀ) for μ = Aᵀ(p·k).
 */
final class LogSumExpPart extends CoupledPart {
  /** A sum of exponentials outside this range and its inverse is formed again from its largest. */
  private static final double RANGE = 1e50;

  private final double factor;
  private final double[] slopes;
  private final double[] offsets;

  /** Taken off each exponent, so that one pass gives both the sum and the gradient. */
  private double shift;

  private LogSumExpPart(Origin origin, double factor, double[] slopes, double[] offsets) {
    super(origin);
    this.factor = factor;
    this.slopes = slopes;
    this.offsets = offsets;
  }

  static LogSumExpPart of(Piece piece, Shape.Losses shape) {
    LossRows rows = shape.rows();
    double[] slopes = new double[rows.count()];
    double[] offsets = new double[rows.count()];
    double slope = shape.loss().leastSubgradient();
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = slope * shape.weights()[i] * rows.sign(i);
      offsets[i] = slope * shape.weights()[i] * rows.offsets()[i];
    }
    return new LogSumExpPart(
        Origin.whole(rows.matrix(), piece.over()), piece.weight(), slopes, offsets);
  }

  static boolean suits(Shape.Losses shape) {
    double slope = shape.loss().leastSubgradient();
    boolean suits =
        shape.reduction().kind() == Reduction.Kind.LOG_SUM_EXP
            && slope == shape.loss().greatestSubgradient();
    double[] weights = shape.weights();
    for (int i = 0; suits && i < weights.length; i++) {
      suits = slope * weights[i] != 0;
    }
    return suits;
  }

  @Override
  RowPart on(int[] chosen) {
    double inflation = Math.log((double) offsets.length / chosen.length);
    double[] raised = Arrays.stream(chosen).mapToDouble(i -> offsets[i] - inflation).toArray();
    return new LogSumExpPart(copyOf(chosen), factor, Vectors.pick(slopes, chosen), raised);
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] local = over.gather(x);
    double[] sum = new double[local.length];
    double total = pass(local, sum);
    if (!(total > 1 / RANGE && total < RANGE)) {
      shift = Arrays.stream(residuals).max().orElseThrow();
      Arrays.fill(sum, 0);
      total = pass(local, sum);
    }
    Vectors.scale(factor / total, multipliers);
    add(factor / total, sum, gradient);
    corrected = null;
    double value = shift + Math.log(total);
    shift = Double.isFinite(value) ? value : 0;
    return factor * value;
  }

  private double pass(double[] local, double[] out) {
    double[] totals = new double[Shards.MAX];
    DenseKernels.multiplyThenAddTransposed(
        matrix, local, multipliers, (shard, from, to) -> totals[shard] += apply(from, to), out);
    return Vectors.sum(totals);
  }

  private double apply(int from, int to) {
    toExponents(from, to);
    Elementwise.exp(multipliers, from, to);
    double total = 0;
    for (int i = from; i < to; i++) {
      total += multipliers[i];
      multipliers[i] *= slopes[i];
    }
    return total;
  }

  private void toExponents(int from, int to) {
    for (int i = from; i < to; i++) {
      residuals[i] = slopes[i] * multipliers[i] - offsets[i];
      multipliers[i] = residuals[i] - shift;
    }
  }

  @Override
  double curvature(int row, double damping) {
    return multipliers[row] * slopes[row];
  }

  /**
   * The shares must keep their total. The verifier rejects the rare step that makes one negative.
   */
  @Override
  double flatDirection(int row) {
    return 1 / slopes[row];
  }

  /** An affine loss has one subgradient, so the shares say everything. */
  @Override
  PieceDual dual(double[] u) {
    for (int i = 0; i < u.length; i++) {
      u[i] /= slopes[i];
    }
    return new PieceDual(u, u, List.of());
  }
}
