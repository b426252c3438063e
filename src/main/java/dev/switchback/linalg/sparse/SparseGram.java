package dev.switchback.linalg.sparse;

import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** AᵀWA for a sparse A, as a lower triangle by columns whose diagonal entries come first. */
public final class SparseGram {
  private final SparseMatrix rows;
  private final SparseMatrix columns;
  private final int[] start;
  private final int[] index;

  /** Finds the pattern, in time proportional to the sum of the squared lengths of A's rows. */
  public SparseGram(SparseMatrix matrix, BooleanSupplier interrupted) {
    int n = matrix.columns();
    rows = matrix;
    columns = matrix.transposed();
    start = new int[n + 1];
    int[] found = new int[n];
    int[] seen = Adjacency.filled(n, -1);
    for (int j = 0; j < n; j++) {
      Shards.check(interrupted);
      int count = start[j];
      if (found.length < count + n - j) {
        found = Arrays.copyOf(found, Math.addExact(count + n, count / 2));
      }
      found[count++] = j;
      for (int q = columns.start(j); q < columns.start(j + 1); q++) {
        int row = columns.column(q);
        for (int p = rows.start(row + 1) - 1; rows.column(p) > j; p--) {
          if (seen[rows.column(p)] != j) {
            seen[rows.column(p)] = j;
            found[count++] = rows.column(p);
          }
        }
      }
      start[j + 1] = count;
    }
    index = Arrays.copyOf(found, start[n]);
  }

  public SymbolicFactor analyse(BooleanSupplier interrupted) {
    return SymbolicFactor.of(rows.columns(), start, index, interrupted);
  }

  /** Where column j's diagonal entry is among the values. */
  public int diagonal(int j) {
    return start[j];
  }

  /** The values for the given row weights. */
  public double[] values(double[] weights, BooleanSupplier interrupted) {
    double[] values = new double[index.length];
    double[] sums = new double[rows.columns()];
    for (int j = 0; j < sums.length; j++) {
      Shards.check(interrupted);
      for (int q = columns.start(j); q < columns.start(j + 1); q++) {
        int row = columns.column(q);
        double factor = weights[row] * columns.value(q);
        for (int p = rows.start(row + 1) - 1; p >= rows.start(row) && rows.column(p) >= j; p--) {
          sums[rows.column(p)] += factor * rows.value(p);
        }
      }
      for (int p = start[j]; p < start[j + 1]; p++) {
        values[p] = sums[index[p]];
        sums[index[p]] = 0;
      }
    }
    return values;
  }
}
