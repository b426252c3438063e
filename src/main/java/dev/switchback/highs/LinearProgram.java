package dev.switchback.highs;

import dev.switchback.linalg.SparseMatrix;

/**
 * Minimise ⟨cost, x⟩ + offset subject to atLeast ≤ Ax ≤ atMost and lower ≤ x ≤ upper. A missing
 * bound is infinite.
 *
 * @param integers the columns that must be whole numbers, rising
 */
public record LinearProgram(
    double[] cost,
    double offset,
    double[] lower,
    double[] upper,
    SparseMatrix matrix,
    double[] atLeast,
    double[] atMost,
    int[] integers) {
  public int columns() {
    return cost.length;
  }

  public int rows() {
    return atLeast.length;
  }

  public LinearProgram withCost(double[] other, double otherOffset) {
    return new LinearProgram(other, otherOffset, lower, upper, matrix, atLeast, atMost, integers);
  }

  public LinearProgram withBounds(double[] otherLower, double[] otherUpper) {
    return new LinearProgram(
        cost, offset, otherLower, otherUpper, matrix, atLeast, atMost, integers);
  }

  public LinearProgram withRows(SparseMatrix rows, double[] least, double[] most) {
    return new LinearProgram(cost, offset, lower, upper, rows, least, most, integers);
  }
}
