package dev.switchback.method.newton.band;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.objective.SmoothSum;
import java.util.Arrays;

/** The smooth terms. Along a line they count as the parabola through two of their gradients. */
final class SmoothLine implements RoundedPart {
  private static final int MOST_RETREATS = 30;

  final SmoothSum sum;
  private final double[] x;
  private final double[] gradient;
  private double[] diagonal = {};
  private double[] direction = {};
  private double curvature;

  SmoothLine(SmoothSum sum, double[] start) {
    this.sum = sum;
    x = Arrays.copyOf(start, sum.dimension());
    gradient = new double[x.length];
    sum.evaluate(x, gradient);
    recentre();
  }

  /** Fixes the Hessian for a stage. */
  void recentre() {
    sum.freeze(0.1);
    diagonal = sum.diagonal();
  }

  @Override
  public void addGradient(double[] out) {
    Vectors.addScaled(1, gradient, out);
  }

  @Override
  public void aim(double[] direction) {
    this.direction = Arrays.copyOf(direction, x.length);
    double[] there = new double[x.length];
    curvature = Double.NaN;
    double length = 1;
    for (int k = 0; k < MOST_RETREATS && !Double.isFinite(curvature); k++, length /= 4) {
      double[] point = x.clone();
      Vectors.addScaled(length, this.direction, point);
      double value = sum.evaluate(point, there);
      Vectors.addScaled(-1, gradient, there);
      curvature = 0 * value + Math.max(0, Vectors.dot(there, this.direction)) / length;
    }
  }

  @Override
  public void probe(double length, double[] derivatives) {
    derivatives[0] += length * curvature;
    derivatives[1] += curvature;
  }

  @Override
  public void move(double length) {
    Vectors.addScaled(length, direction, x);
    if (!Double.isFinite(sum.evaluate(x, gradient))) {
      Arrays.fill(gradient, Double.NaN);
    }
  }

  @Override
  public double dualMove() {
    return 0;
  }

  @Override
  public void addDiagonal(double[] out) {
    Vectors.addScaled(1, diagonal, out);
  }

  @Override
  public double stepSeconds() {
    return 2 * sum.passSeconds();
  }
}
