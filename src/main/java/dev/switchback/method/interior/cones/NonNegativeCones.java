package dev.switchback.method.interior.cones;

import java.util.Arrays;

/**
 * Inequalities: s ≥ 0 and z ≥ 0, with H = s/z.
 *
 * @param ratios s/z, by row of the program; all blocks share it, so that loops have one index
 */
record NonNegativeCones(int from, int to, double[] ratios) implements ConeBlock {
  /** Products within this factor of the target count as central. */
  private static final double CENTRAL = 10;

  @Override
  public int degree() {
    return to - from;
  }

  @Override
  public void centre(Pair point) {
    Arrays.fill(point.s(), from, to, 1);
    Arrays.fill(point.z(), from, to, 1);
  }

  @Override
  public double margin(double[] vector) {
    return Arrays.stream(vector, from, to).min().orElseThrow();
  }

  @Override
  public boolean scale(Pair point, double mu) {
    double[] s = point.s();
    double[] z = point.z();
    for (int i = from; i < to; i++) {
      ratios[i] = s[i] / z[i];
    }
    return true;
  }

  @Override
  public void multiply(double[] z, double[] out) {
    for (int i = from; i < to; i++) {
      out[i] = ratios[i] * z[i];
    }
  }

  @Override
  public void write(double[] diagonal, int firstRow, double[] entries) {
    for (int i = from; i < to; i++) {
      diagonal[firstRow + i] = -ratios[i];
    }
  }

  @Override
  public void correct(Pair point, Pair predictor, double target, double[] shift) {
    double[] s = point.s();
    double[] z = point.z();
    double[] ds = predictor.s();
    double[] dz = predictor.z();
    for (int i = from; i < to; i++) {
      shift[i] = s[i] + (ds[i] * dz[i] - target) / z[i];
    }
  }

  @Override
  public void recentre(Pair point, Pair step, double length, double target, double[] shift) {
    double[] s = point.s();
    double[] z = point.z();
    double[] ds = step.s();
    double[] dz = step.z();
    for (int i = from; i < to; i++) {
      shift[i] += excess((s[i] + length * ds[i]) * (z[i] + length * dz[i]), target) / z[i];
    }
  }

  /** How far a product lies outside the central band. A large one is lowered only so much. */
  static double excess(double product, double target) {
    double high = CENTRAL * target;
    return Math.min(product - target / CENTRAL, 0) + Math.min(Math.max(product - high, 0), high);
  }

  @Override
  public double stepLength(Pair point, Pair step, double most) {
    return longest(point.z(), step.z(), longest(point.s(), step.s(), most));
  }

  private double longest(double[] values, double[] changes, double most) {
    double length = most;
    for (int i = from; i < to; i++) {
      if (values[i] + length * changes[i] < 0) {
        length = -values[i] / changes[i];
      }
    }
    return length;
  }
}
