package dev.switchback.method.newton.step;

import java.util.Arrays;

/**
 * A diagonal B, without a penalty. A variable without curvature borrows the least of the others.
 */
public final class DiagonalModel implements StepModel {
  private final double[] inverse;

  public DiagonalModel(double[] diagonal) {
    double least = Arrays.stream(diagonal).filter(d -> d > 0).min().orElse(1);
    inverse = Arrays.stream(diagonal).map(d -> 1 / (d > 0 ? d : least)).toArray();
  }

  @Override
  public Step minimise(double[] x, double[] gradient) {
    double[] direction = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      direction[j] = -inverse[j] * gradient[j];
    }
    return Step.along(x, gradient, direction);
  }
}
