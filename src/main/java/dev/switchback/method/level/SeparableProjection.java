package dev.switchback.method.level;

final class SeparableProjection implements Projection {
  public void add(Cut cut, double[] x) {}

  public double project(
      double[] centre, double depth, double radius, double[] point, Lagrangian sum) {
    return 0;
  }

  public void prune() {}
}
