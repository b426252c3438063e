package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;

/** The losses of a row term, one a row. A row's slope is its derivative times its direction. */
public abstract sealed class Rows permits LossRows, DistanceRows {

  /** The data, one row a loss. */
  public abstract Matrix matrix();

  public int count() {
    return matrix().rows();
  }

  /** Writes the loss and the derivative of the rows from ≤ i &lt; to. */
  @Internal
  public abstract void evaluate(
      int from, int to, double[] x, double[] losses, double[] derivatives);

  /** Adds factors[i] times each row's direction, as just evaluated. Overwrites the factors. */
  @Internal
  public abstract void addDirections(
      int from, int to, double[] x, double[] factors, double[] slope);

  /** Returns one row's loss, and adds factor times its slope. */
  abstract double evaluateRow(int row, double[] x, double factor, double[] slope);

  /** Writes each row's growth bound. */
  abstract void growth(Norm norm, double[] constants, double[] linears);

  /** A growth bound on the weighted sum of the rows that uses how they point different ways. */
  abstract Growth growthOfSum(Norm norm, double[] weights);

  /** A number that no row's loss falls below. */
  abstract double floor();

  /** The shape of these rows under a reduction. */
  abstract Shape shape(Reduction reduction, double[] weights);
}
