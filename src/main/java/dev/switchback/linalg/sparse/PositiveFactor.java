package dev.switchback.linalg.sparse;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** A symmetric {@link Matrix}, dense or sparse, laid out to be factored with any diagonal. */
public final class PositiveFactor {
  /** A pivot this large makes its column of L vanish, which leaves that variable out. */
  public static final double DROPPED = 1e150;

  private final int n;
  private final SymbolicFactor symbolic;
  private final double[] values;

  /** Where each diagonal entry is among the values. */
  private final int[] corner;

  /** Reads the upper triangle, and orders it. */
  public PositiveFactor(Matrix matrix, BooleanSupplier interrupted) {
    n = matrix.rows();
    corner = new int[n + 1];
    if (matrix instanceof DenseMatrix dense) {
      values = new double[Math.multiplyExact(n, n)];
      for (int j = 0; j < n; j++) {
        Adjacency.poll(j, interrupted);
        corner[j] = j * n + j;
        dense.read(j, j, values, corner[j], n - j);
      }
      symbolic = SymbolicFactor.dense(n);
      return;
    }
    for (int j = 0; j < n; j++) {
      int column = j;
      corner[j + 1] = corner[j] + 1;
      matrix.forEachEntry(j, (i, value) -> corner[column + 1] += i > column ? 1 : 0);
    }
    int[] index = new int[corner[n]];
    double[] entries = new double[corner[n]];
    int[] next = {0};
    for (int j = 0; j < n; j++) {
      Adjacency.poll(j, interrupted);
      int column = j;
      index[next[0]++] = j;
      matrix.forEachEntry(
          j,
          (i, value) -> {
            if (i >= column) {
              int at = i == column ? corner[column] : next[0]++;
              index[at] = i;
              entries[at] = value;
            }
          });
    }
    values = entries;
    symbolic = SymbolicFactor.of(n, corner, index, interrupted);
  }

  public SymbolicFactor symbolic() {
    return symbolic;
  }

  /** The diagonal last factored, at first the matrix's own. */
  double[] diagonal() {
    double[] diagonal = new double[n];
    Arrays.setAll(diagonal, j -> values[corner[j]]);
    return diagonal;
  }

  /** Factors with the given diagonal. Returns how many pivots fell below their floors. */
  public int factor(
      SparseLdl ldl, double[] diagonal, double[] floors, BooleanSupplier interrupted) {
    for (int j = 0; j < n; j++) {
      values[corner[j]] = diagonal[j];
    }
    byte[] signs = new byte[n];
    Arrays.fill(signs, (byte) 1);
    return ldl.factor(values, signs, floors, Vectors.filled(n, DROPPED), interrupted);
  }
}
