package dev.switchback.verify.cut;

import dev.switchback.function.SimplePart;

/** r(x) = Σ l1_j·|x_j| + ridge_j·(x_j − origin_j)², which is known without an evaluation. */
public record ExactPart(double[] l1, double[] ridge, double[] origin) {

  static ExactPart of(SimplePart simple) {
    return new ExactPart(simple.l1(), simple.ridge(), new double[simple.l1().length]);
  }

  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += l1[j] * Math.abs(x[j]) + ridge[j] * (x[j] - origin[j]) * (x[j] - origin[j]);
    }
    return sum;
  }

  /** One entry of a subgradient. */
  public double derivative(int j, double x) {
    return l1[j] * Math.signum(x) + 2 * ridge[j] * (x - origin[j]);
  }
}
