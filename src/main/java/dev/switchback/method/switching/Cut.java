package dev.switchback.method.switching;

import dev.switchback.function.SimplePart;
import org.jspecify.annotations.Nullable;

/** One evaluation at x, as the model value + ⟨slope, y − x⟩ + r(y) − r(x). It is reused. */
final class Cut {
  static final int OBJECTIVE = -1;

  final double[] slope;

  /** The row, counted through all the constraints, or {@link #OBJECTIVE}. */
  int row;

  /** −1 where a row's lower bound is violated, and otherwise 1. */
  double sign;

  /** f(x), or the row's excess. A sampled objective has none, and gives 0. */
  double value;

  /** r. */
  @Nullable SimplePart simple;

  /** r(x). */
  double simpleValue;

  /** The Euclidean length of the slope. */
  double length;

  /** ⟨slope, x⁰ − x⟩ where that is known without a product, and otherwise NaN. */
  double rise;

  Cut(int dimension) {
    slope = new double[dimension];
  }

  boolean productive() {
    return row == OBJECTIVE;
  }

  boolean finite() {
    return Double.isFinite(value) && Double.isFinite(length);
  }
}
