package dev.switchback.geometry;

/** The simple closed convex set Q. The free domain is a box with infinite bounds. */
public sealed interface Domain permits Box, Ball, Simplex, L1Ball {

  int dimension();

  boolean bounded();

  /** Moves x, in place, to the nearest point of Q in the Euclidean norm. */
  void project(double[] x);

  /** The least value of ⟨slope, x⟩ on Q, which may be −∞. */
  double minimum(double[] slope);
}
