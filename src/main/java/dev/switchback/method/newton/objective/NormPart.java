package dev.switchback.method.newton.objective;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Powers;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.problem.fault.Origin;
import dev.switchback.verify.duality.PieceDual;
import org.jspecify.annotations.Nullable;

/**
 * factor·‖Ax − b‖_p, which is smooth unless the fit is exact. Its multipliers are its gradient in
 * r.
 */
final class NormPart extends CoupledPart {
  /** The norm of fewer rows is more likely a penalty, and to end at its kink. */
  private static final int LEAST_ROWS = 100;

  /** Below p = 2 the curvature is infinite at 0. A residual counts as this share of the norm. */
  private static final double LEAST_SHARE = 1e-12;

  private final double order;
  private final double factor;
  private final double[] offsets;
  private double norm;

  private NormPart(Origin origin, double order, double factor, double[] offsets) {
    super(origin);
    this.order = order;
    this.factor = factor;
    this.offsets = offsets;
  }

  /** The shape as a p-norm, or null if it is no norm. */
  static Shape.@Nullable PowerNorm asNorm(Shape shape) {
    if (shape instanceof Shape.EuclideanNorm norm) {
      return new Shape.PowerNorm(norm.matrix(), norm.offsets(), 2);
    }
    return shape instanceof Shape.PowerNorm norm ? norm : null;
  }

  static NormPart of(Piece piece, Shape.PowerNorm shape) {
    return new NormPart(
        Origin.whole(shape.matrix(), piece.over()), shape.order(), piece.weight(), shape.offsets());
  }

  /** Whether it is a norm that looks like a fit to data. */
  static boolean suits(Shape shape) {
    Shape.PowerNorm norm = asNorm(shape);
    return norm != null
        && norm.offsets().length >= LEAST_ROWS
        && !norm.matrix().isIdentity()
        && Vectors.maxAbs(norm.offsets()) > 0;
  }

  @Override
  RowPart on(int[] chosen) {
    double inflation = Math.pow((double) offsets.length / chosen.length, 1 / order);
    return new NormPart(copyOf(chosen), order, inflation * factor, Vectors.pick(offsets, chosen));
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    corrected = null;
    return order == 2 ? inOnePass(x, gradient) : inTwoPasses(x, gradient);
  }

  private double inTwoPasses(double[] x, double[] gradient) {
    DenseKernels.multiply(matrix, over.gather(x), residuals);
    Vectors.addScaled(-1, offsets, residuals);
    norm = Math.max(Powers.norm(residuals, order), Double.MIN_NORMAL);
    Powers.gradient(factor, residuals, order, norm, multipliers);
    DenseKernels.addTransposed(matrix, multipliers, over.open(gradient));
    over.scatter(gradient);
    return factor * norm;
  }

  private double inOnePass(double[] x, double[] gradient) {
    double[] sum = new double[over.size()];
    DenseKernels.multiplyThenAddTransposed(
        matrix,
        over.gather(x),
        residuals,
        (shard, from, to) -> {
          for (int i = from; i < to; i++) {
            residuals[i] -= offsets[i];
          }
        },
        sum);
    norm = Math.max(Vectors.norm(residuals), Double.MIN_NORMAL);
    Vectors.copy(residuals, multipliers);
    Vectors.scale(factor / norm, multipliers);
    add(factor / norm, sum, gradient);
    return factor * norm;
  }

  @Override
  double curvature(int row, double damping) {
    double share = Math.max(LEAST_SHARE, Math.abs(residuals[row]) / norm);
    return factor / norm * Math.max(order - 1, damping) * Powers.of(share, order - 2);
  }

  @Override
  double flatDirection(int row) {
    return residuals[row];
  }

  /** Without the coupling, B is that of least squares, whose model lies above the norm. */
  @Override
  double loosening(double damping) {
    return 100 * damping;
  }

  @Override
  PieceDual dual(double[] u) {
    return PieceDual.of(u);
  }
}
