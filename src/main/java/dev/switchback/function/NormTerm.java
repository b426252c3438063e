package dev.switchback.function;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.List;

/** ‖Ax − b‖₂. */
public final class NormTerm implements Term {
  private final Matrix matrix;
  private final double[] offsets;
  private final double[] residuals;
  private final Magnitudes magnitudes;

  private NormTerm(Matrix matrix, double[] offsets) {
    this.matrix = matrix;
    this.offsets = offsets;
    magnitudes = new Magnitudes(matrix, false);
    residuals = new double[matrix.rows()];
  }

  /** ‖Ax − b‖_p for p = 1, 2 or +∞. The first and the last are row terms. */
  public static Term of(Matrix matrix, double[] offsets, double p) {
    if (p == 2) {
      return new NormTerm(matrix, offsets);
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
    return Vectors.norm(residuals);
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    double norm = value(x);
    if (norm >= Double.MIN_NORMAL) {
      Vectors.scale(factor / norm, residuals);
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
    return new Growth(norm.gain(matrix, Vectors.filled(residuals.length, 1)), 0);
  }

  @Override
  public double floor() {
    return 0;
  }

  @Override
  public double reach(double level) {
    return matrix.isIdentity()
        ? Vectors.norm(offsets) + Math.max(0, level)
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    pieces.add(new Piece(weight, over, this, new Shape.EuclideanNorm(matrix, offsets)));
  }
}
