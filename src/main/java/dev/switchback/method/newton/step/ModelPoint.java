package dev.switchback.method.newton.step;

import dev.switchback.linalg.Vectors;

/** A point of a dense model, with the step that led to it and the model's gradient there. */
final class ModelPoint {
  final double[] x;

  /** Summed on its own, because x is too coarse for the last digits of a small step. */
  final double[] step;

  final double[] gradient;
  private final double[][] matrix;

  ModelPoint(double[][] matrix, double[] x, double[] gradient) {
    this.matrix = matrix;
    this.x = x;
    this.gradient = gradient;
    step = new double[x.length];
  }

  static double[] product(double[][] symmetric, double[] v) {
    double[] product = new double[v.length];
    for (int j = 0; j < v.length; j++) {
      if (v[j] != 0) {
        Vectors.addScaled(v[j], symmetric[j], product);
      }
    }
    return product;
  }

  /** Sets one variable. */
  void set(int j, double value) {
    double move = value - x[j];
    if (move != 0) {
      x[j] = value;
      step[j] += move;
      Vectors.addScaled(move, matrix[j], gradient);
    }
  }

  /** Goes to the target by the given move, whose product with B is known. */
  void moveTo(double[] target, double[] move, double[] product) {
    Vectors.copy(target, x);
    Vectors.addScaled(1, move, step);
    Vectors.addScaled(1, product, gradient);
  }
}
