package dev.switchback.method;

import dev.switchback.Internal;
import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;

/** atLeast ≤ A·x[over] ≤ atMost, row by row. */
public record LinearConstraint(
    String name, Matrix matrix, Selection over, double[] atLeast, double[] atMost)
    implements Constraint {

  @Override
  public int rows() {
    return matrix.rows();
  }

  @Override
  public double lower(int row) {
    return atLeast[row];
  }

  @Override
  public double upper(int row) {
    return atMost[row];
  }

  @Override
  public void values(double[] x, double[] out) {
    matrix.multiply(over.gather(x), out);
  }

  /** Σ_j |a_ij·x_j|. */
  @Internal
  public double magnitude(int row, double[] x) {
    double[] size = new double[1];
    matrix.forEachEntry(row, (j, value) -> size[0] += Math.abs(value * x[over.index(j)]));
    return size[0];
  }

  /** slope += factor·a_row, over all the program's variables. */
  public void addRow(int row, double factor, double[] slope) {
    matrix.addRow(row, factor, over.open(slope));
    over.scatter(slope);
  }
}
