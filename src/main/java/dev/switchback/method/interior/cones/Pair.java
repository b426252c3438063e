package dev.switchback.method.interior.cones;

/** Slacks and multipliers, or a step in both. */
public record Pair(double[] s, double[] z) {
  public static Pair zeros(int rows) {
    return new Pair(new double[rows], new double[rows]);
  }
}
