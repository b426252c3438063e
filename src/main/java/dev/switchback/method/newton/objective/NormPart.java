package dev.switchback.method.newton.objective;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.problem.fault.Origin;
import dev.switchback.verify.duality.PieceDual;

/** factor·‖Ax − b‖₂, which is smooth unless the fit is exact. Its multipliers are factor·r/‖r‖. */
final class NormPart extends CoupledPart {
  /** The norm of fewer rows is more likely a penalty, and to end at its kink. */
  private static final int LEAST_ROWS = 100;

  private final double factor;
  private final double[] offsets;
  private double norm;

  private NormPart(Origin origin, double factor, double[] offsets) {
    super(origin);
    this.factor = factor;
    this.offsets = offsets;
  }

  static NormPart of(Piece piece, Shape.EuclideanNorm shape) {
    return new NormPart(
        Origin.whole(shape.matrix(), piece.over()), piece.weight(), shape.offsets());
  }

  /** Whether it looks like a fit to data. */
  static boolean suits(Shape.EuclideanNorm shape) {
    return shape.offsets().length >= LEAST_ROWS
        && !shape.matrix().isIdentity()
        && Vectors.maxAbs(shape.offsets()) > 0;
  }

  @Override
  RowPart on(int[] chosen) {
    double inflation = Math.sqrt((double) offsets.length / chosen.length);
    return new NormPart(copyOf(chosen), inflation * factor, Vectors.pick(offsets, chosen));
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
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
    corrected = null;
    return factor * norm;
  }

  @Override
  double curvature(int row, double damping) {
    return factor / norm;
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
