package dev.switchback.function;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Powers;
import dev.switchback.linalg.Vectors;
import java.util.List;

/** ‖Ax − b‖_p, for 1 &lt; p &lt; ∞. */
public final class NormTerm implements Term {
  private final Matrix matrix;
  private final double[] offsets;
  private final double order;
  private final double[] residuals;
  private final Magnitudes magnitudes;

  private NormTerm(Matrix matrix, double[] offsets, double order) {
    this.order = order;
    this.matrix = matrix;
    this.offsets = offsets;
    magnitudes = new Magnitudes(matrix, false);
    residuals = new double[matrix.rows()];
  }

  /** ‖Ax − b‖_p for p ≥ 1. For 1 and +∞ it is a row term. */
  public static Term of(Matrix matrix, double[] offsets, double p) {
    if (p > 1 && p < Double.POSITIVE_INFINITY) {
      return new NormTerm(matrix, offsets, p);
    }
    Rows rows = new LossRows(matrix, offsets, KinkedLoss.ABSOLUTE);
    return new RowTerm(rows, p == 1 ? Reduction.SUM : Reduction.MAX, null);
  }

  public Matrix matrix() {
    return matrix;
  }

  /** b. */
  public double[] offsets() {
    return offsets;
  }

  @Override
  public double value(double[] x) {
    matrix.multiply(x, residuals);
    Vectors.addScaled(-1, offsets, residuals);
    return Powers.norm(residuals, order);
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    double norm = value(x);
    if (norm >= Double.MIN_NORMAL) {
      Powers.gradient(factor, residuals, order, norm, residuals);
      matrix.addTransposed(0, residuals.length, residuals, slope);
    }
    return norm;
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    magnitudes.add(residuals, sizes);
  }

  @Override
  public Growth growth(Norm norm) {
    return new Growth(
        most(1 / order - 0.5) * norm.gain(matrix, Vectors.filled(residuals.length, 1)), 0);
  }

  @Override
  public double floor() {
    return 0;
  }

  @Override
  public double reach(double level) {
    return matrix.isIdentity()
        ? Vectors.norm(offsets) + most(0.5 - 1 / order) * Math.max(0, level)
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    Shape shape =
        order == 2
            ? new Shape.EuclideanNorm(matrix, offsets)
            : new Shape.PowerNorm(matrix, offsets, order);
    pieces.add(new Piece(weight, over, this, shape));
  }

  /** ‖r‖_a ≤ most(1/a − 1/b)·‖r‖_b. */
  private double most(double exponent) {
    return Math.pow(residuals.length, Math.max(0, exponent));
  }
}
