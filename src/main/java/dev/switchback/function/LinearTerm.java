package dev.switchback.function;

import dev.switchback.linalg.Vectors;

/** ⟨c,x⟩ + constant. */
public record LinearTerm(double[] coefficients, double constant) implements Term {

  @Override
  public double value(double[] x) {
    return Vectors.dot(coefficients, x) + constant;
  }

  @Override
  public double evaluate(double[] x, double factor, double[] slope) {
    Vectors.addScaled(factor, coefficients, slope);
    return value(x);
  }

  @Override
  public Growth growth(Norm norm) {
    return new Growth(norm.dual(coefficients), 0);
  }

  @Override
  public double floor() {
    return Vectors.maxAbs(coefficients) == 0 ? constant : Double.NEGATIVE_INFINITY;
  }
}
