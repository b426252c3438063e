package dev.switchback.function;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;

/** ½·xᵀPx + ⟨q,x⟩ + constant, for a symmetric positive semidefinite P. */
public final class QuadraticTerm implements Term {
  private final Matrix matrix;
  private final LinearTerm linear;
  private final double[] product;

  public QuadraticTerm(Matrix matrix, double[] coefficients, double constant) {
    this.matrix = matrix;
    linear = new LinearTerm(coefficients, constant);
    product = new double[matrix.rows()];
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
    Vectors.addScaled(1, linear.coefficients(), product);
    Vectors.addScaled(factor, product, slope);
    return value;
  }

  @Override
  public Growth growth(Norm norm) {
    return new Growth(norm.dual(linear.coefficients()), norm.gainOfSymmetric(matrix));
  }

  @Override
  public double floor() {
    return linear.floor();
  }
}
