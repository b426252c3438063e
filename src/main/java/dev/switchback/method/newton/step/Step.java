package dev.switchback.method.newton.step;

import dev.switchback.linalg.Vectors;

/**
 * The minimum of a model.
 *
 * @param point with its bounds and zeros exact
 * @param direction the point less the start, before the point's rounding
 * @param decrease what the model predicts, at least 0; not finite if the model has no minimum
 * @param settled false if the search for the minimum was cut short
 */
public record Step(double[] point, double[] direction, double decrease, boolean settled) {
  /** The step for a direction that minimises a model without a penalty. */
  public static Step along(double[] x, double[] gradient, double[] direction) {
    double[] point = x.clone();
    Vectors.addScaled(1, direction, point);
    return new Step(point, direction, Math.abs(Vectors.dot(gradient, direction)) / 2, true);
  }
}
