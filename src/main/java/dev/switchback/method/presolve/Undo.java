package dev.switchback.method.presolve;

import dev.switchback.method.presolve.LinkedMatrix.Line;

/**
 * One step of presolve, with what it takes to go back. Steps are undone last first. The multipliers
 * y are positive on upper sides, and z = c + Aᵀy holds the reduced costs.
 */
interface Undo {
  /** Restores a variable. The scale is 1 for a point, and 0 for a direction. */
  default void primal(double[] x, double scale) {}

  /** Restores multipliers. The weight is the objective's. */
  void dual(double[] y, double[] z, double weight);

  /** A column was fixed at a value. */
  record Fixed(int column, double value, double cost, Line entries) implements Undo {
    @Override
    public void primal(double[] x, double scale) {
      x[column] = scale * value;
    }

    @Override
    public void dual(double[] y, double[] z, double weight) {
      z[column] = weight * cost + entries.dot(y);
    }
  }

  /** A row of one entry became bounds. It takes the reduced cost of a bound that it tightened. */
  record Singleton(
      int row, int column, double coefficient, boolean raisedLower, boolean loweredUpper)
      implements Undo {
    @Override
    public void dual(double[] y, double[] z, double weight) {
      if (z[column] > 0 ? raisedLower : loweredUpper) {
        y[row] = -z[column] / coefficient;
        z[column] = 0;
      }
    }
  }

  /**
   * A row forced each of its variables to a bound. It takes the least multiplier that gives every
   * reduced cost its bound's sign.
   *
   * @param side 1 if the row's least activity is its upper side, and −1 for the opposite
   */
  record Forcing(int row, double side, Line entries) implements Undo {
    @Override
    public void dual(double[] y, double[] z, double weight) {
      double size = 0;
      for (int k = 0; k < entries.indices().length; k++) {
        size = Math.max(size, -side * z[entries.indices()[k]] / entries.values()[k]);
      }
      y[row] = side * size;
      for (int k = 0; k < entries.indices().length; k++) {
        z[entries.indices()[k]] += y[row] * entries.values()[k];
      }
    }
  }

  /**
   * The equation pivot·x_column + ⟨rest, x⟩ = right was solved for x_column. The row then held that
   * variable's bounds, so its multiplier was the variable's reduced cost over the pivot.
   *
   * @param others the column's entries in the other rows
   */
  record Substituted(
      int row, int column, double pivot, double right, double cost, Line rest, Line others)
      implements Undo {
    @Override
    public void primal(double[] x, double scale) {
      x[column] = (scale * right - rest.dot(x)) / pivot;
    }

    @Override
    public void dual(double[] y, double[] z, double weight) {
      z[column] = pivot * y[row];
      y[row] -= (weight * cost + others.dot(y)) / pivot;
    }
  }
}
