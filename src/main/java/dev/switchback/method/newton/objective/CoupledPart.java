package dev.switchback.method.newton.objective;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.problem.fault.Origin;
import java.util.function.BooleanSupplier;

/**
 * A function of z = Ax that has no curvature along one direction e. Its Hessian is W − WeeᵀW/eᵀWe
 * for a diagonal W, so B = AᵀWA − μμᵀ/eᵀWe with μ = AᵀWe.
 */
abstract class CoupledPart extends RowPart {
  /** Keeps rounding from making B indefinite where e lies among A's columns. */
  static final double CENTRING = 1 - 1e-10;

  /** The frozen e, μ and eᵀWe. */
  private double[] flat = {};

  private double[] mean = {};
  private double total;

  CoupledPart(Origin origin) {
    super(origin);
  }

  /** e_i at the last evaluation. */
  abstract double flatDirection(int row);

  @Override
  public final boolean quadratic() {
    return false;
  }

  @Override
  public final void freeze(double damping) {
    super.freeze(damping);
    flat = new double[curvatures.length];
    double[] weighted = new double[flat.length];
    for (int i = 0; i < flat.length; i++) {
      flat[i] = ((CoupledPart) source).flatDirection(sourceRow(i));
      weighted[i] = curvatures[i] * flat[i];
    }
    mean = new double[over.size()];
    DenseKernels.addTransposed(matrix, weighted, mean);
    total = Math.max(Vectors.dot(weighted, flat), Double.MIN_NORMAL) * (1 + loosening(damping));
  }

  /** The share by which damping raises eᵀWe, and so weakens the coupling. */
  double loosening(double damping) {
    return 0;
  }

  @Override
  public final void addHessian(
      int[] position, int leading, double[][] out, BooleanSupplier interrupted) {
    super.addHessian(position, leading, out, interrupted);
    double[] placed = new double[out.length];
    for (int j = 0; j < mean.length; j++) {
      if (position[over.index(j)] >= 0) {
        placed[position[over.index(j)]] = mean[j];
      }
    }
    for (int a = 0; a < leading; a++) {
      double factor = CENTRING * placed[a] / total;
      for (int b = a; b < placed.length; b++) {
        out[a][b] -= factor * placed[b];
      }
    }
  }

  @Override
  final double coupling(double[] step) {
    return Vectors.dot(mean, step) / total;
  }

  @Override
  final double corrected(int i, double product, double coupling) {
    return source.multipliers[sourceRow(i)] + curvatures[i] * (product - coupling * flat[i]);
  }
}
