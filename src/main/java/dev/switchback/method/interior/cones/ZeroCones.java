package dev.switchback.method.interior.cones;

import java.util.Arrays;

/** Equalities: s = 0, and z is free. */
record ZeroCones(int from, int to) implements ConeBlock {
  @Override
  public int degree() {
    return 0;
  }

  @Override
  public void centre(Pair point) {
    Arrays.fill(point.s(), from, to, 0);
    Arrays.fill(point.z(), from, to, 0);
  }

  @Override
  public boolean scale(Pair point, double mu) {
    return true;
  }

  @Override
  public void multiply(double[] z, double[] out) {
    Arrays.fill(out, from, to, 0);
  }

  @Override
  public void write(double[] diagonal, int firstRow, double[] entries) {
    Arrays.fill(diagonal, firstRow + from, firstRow + to, 0);
  }

  @Override
  public void correct(Pair point, Pair predictor, double target, double[] shift) {
    Arrays.fill(shift, from, to, 0);
  }

  @Override
  public double stepLength(Pair point, Pair step, double most) {
    return most;
  }
}
