package dev.switchback.function;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.List;

/** ½·xᵀPx + ⟨q,x⟩ + constant, for a symmetric positive semidefinite P. */
public final class QuadraticTerm implements Term {
  private final Matrix matrix;
  private final LinearTerm linear;
  private final double[] product;

  /** √P_jj. As |P_jk| ≤ √(P_jj·P_kk), row j sums at most √P_jj·Σ √P_kk·|x_k|. */
  private final double[] roots;

  private double lastSize;

  public QuadraticTerm(Matrix matrix, double[] coefficients, double constant) {
    this.matrix = matrix;
    linear = new LinearTerm(coefficients, constant);
    product = new double[matrix.rows()];
    roots = new double[matrix.rows()];
    for (int i = 0; i < roots.length; i++) {
      int row = i;
      matrix.forEachEntry(i, (j, value) -> roots[row] += j == row ? Math.sqrt(Math.abs(value)) : 0);
    }
  }

  /** P. */
  public Matrix matrix() {
    return matrix;
  }

  /** ⟨q,x⟩ + constant. */
  public LinearTerm linear() {
    return linear;
  }

  @Override
  public double value(double[] x) {
    matrix.multiply(x, product);
    return Vectors.dot(product, x) / 2 + linear.value(x);
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    double value = value(x);
    lastSize = 0;
    for (int j = 0; j < roots.length; j++) {
      lastSize += Math.abs(factor * roots[j] * x[j]);
    }
    Vectors.addScaled(1, linear.coefficients(), product);
    Vectors.addScaled(factor, product, slope);
    return value;
  }

  @Override
  public void addMagnitudes(double[] sizes) {
    Vectors.addScaled(lastSize, roots, sizes);
  }

  @Override
  public Growth growth(Norm norm) {
    return new Growth(norm.dual(linear.coefficients()), norm.gainOfSymmetric(matrix));
  }

  @Override
  public double floor() {
    return linear.floor();
  }

  @Override
  public void addPieces(double weight, Selection over, List<Piece> pieces) {
    pieces.add(
        new Piece(
            weight,
            over,
            this,
            new Shape.Quadratic(matrix, linear.coefficients(), linear.constant())));
  }
}
