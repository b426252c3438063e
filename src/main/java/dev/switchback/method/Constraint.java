package dev.switchback.method;

import dev.switchback.Internal;

/** One or more rows, each holding a value between two bounds. A missing bound is infinite. */
public sealed interface Constraint permits LinearConstraint, ConvexConstraint, ConeConstraint {

  String name();

  int rows();

  double lower(int row);

  double upper(int row);

  /** Writes each row's value at x. */
  void values(double[] x, double[] out);

  /** The bound that a row's value is nearer to, or farther beyond. */
  @Internal
  default double nearerBound(int row, double value) {
    return value - upper(row) >= lower(row) - value ? upper(row) : lower(row);
  }

  /** How far a row's value lies outside its bounds; negative inside them. */
  default double excess(int row, double value) {
    return Math.max(value - upper(row), lower(row) - value);
  }
}
