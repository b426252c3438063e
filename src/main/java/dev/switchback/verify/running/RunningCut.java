package dev.switchback.verify.running;

import dev.switchback.function.SimplePart;
import org.jspecify.annotations.Nullable;

/** One evaluation at x, as the model value + ⟨gradient, y − x⟩ + r(y) − r(x). It is reused. */
public final class RunningCut {
  public static final int OBJECTIVE = -1;

  public final double[] gradient;

  /** The row, counted through all the constraints, or {@link #OBJECTIVE}. */
  public int row;

  /** −1 where a row's lower bound is violated, and otherwise 1. */
  public double sign;

  /** f(x), or the row's excess. A sampled objective has none, and gives 0. */
  public double value;

  /** r. */
  public @Nullable SimplePart simple;

  /** r(x). */
  double simpleValue;

  /** The Euclidean length of the gradient. */
  double length;

  /** ⟨gradient, x⁰ − x⟩ where that is known without a product, and otherwise NaN. */
  double rise;

  public RunningCut(int dimension) {
    gradient = new double[dimension];
  }

  public boolean productive() {
    return row == OBJECTIVE;
  }

  public boolean finite() {
    return Double.isFinite(value) && Double.isFinite(length);
  }
}
