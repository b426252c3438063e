package dev.switchback.method.level;

import dev.switchback.function.LossRows;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.UpdatedQr;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/**
 * Finds columns that are almost, but not exactly, dependent, such as the powers of a date. The
 * slope along their difference is real, yet as small as the rounding that a bound forgives.
 */
final class Collinearity {
  /** What is left of a unit column beside the others: rounding below the first, plain above. */
  private static final double EXACT = 5e-15;

  private static final double PLAIN = 1e-10;
  private static final int MOST_COLUMNS = 200;

  private Collinearity() {}

  static boolean in(Term function, int dimension) {
    for (PlacedTerm summand : PlacedTerm.summands(function, dimension)) {
      if ((summand.term() instanceof RowTerm term
              && term.rows() instanceof LossRows rows
              && in(rows.matrix()))
          || (summand.term() instanceof NormTerm norm && in(norm.matrix()))
          || (summand.term() instanceof MaxTerm max
              && max.branches().stream().anyMatch(branch -> in(branch, summand.over().size())))) {
        return true;
      }
    }
    return false;
  }

  /** Gram-Schmidt on evenly spaced rows, as a Gram product would square the difference away. */
  private static boolean in(Matrix matrix) {
    int n = matrix.columns();
    if (n > MOST_COLUMNS) {
      return false;
    }
    int rows = Math.min(matrix.rows(), 2 * n + 100);
    double[][] columns = new double[n][rows];
    for (int k = 0; k < rows; k++) {
      int row = k;
      matrix.forEachEntry(
          (int) ((long) k * matrix.rows() / rows), (j, value) -> columns[j][row] = value);
    }
    UpdatedQr factors = new UpdatedQr();
    double[] inside = new double[n];
    double[] outside = new double[rows];
    for (double[] column : columns) {
      double norm = Vectors.norm(column);
      Vectors.scale(norm > Double.MIN_NORMAL ? 1 / norm : 0, column);
      double left = factors.split(column, inside, outside);
      double[] weights = Arrays.copyOf(inside, factors.size());
      factors.solve(weights);
      double share = left / (1 + Vectors.sumAbs(weights));
      if (share > PLAIN) {
        factors.append(inside, outside, left);
      } else if (share > EXACT) {
        return true;
      }
    }
    return false;
  }
}
