package dev.switchback.method.newton.dual;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.method.LinearConstraint;
import java.util.Arrays;
import java.util.List;

/** Copies linear constraints into one matrix. */
final class StackedRows {
  private StackedRows() {}

  /** A row for each of so many variables, and a column for each row. The caller closes it. */
  static Matrix transposed(List<LinearConstraint> blocks, int variables, boolean dense) {
    int rows = blocks.stream().mapToInt(LinearConstraint::rows).sum();
    return dense ? dense(blocks, variables, rows) : sparse(blocks, variables, rows);
  }

  private static Matrix dense(List<LinearConstraint> blocks, int variables, int rows) {
    try (DenseMatrix stacked = DenseMatrix.uninitialised(rows, variables)) {
      double[] row = new double[variables];
      int at = 0;
      for (LinearConstraint block : blocks) {
        for (int i = 0; i < block.rows(); i++) {
          Arrays.fill(row, 0);
          block.matrix().copyRow(i, block.over().open(row));
          block.over().scatter(row);
          stacked.setRow(at++, row);
        }
      }
      return DenseKernels.transpose(stacked);
    }
  }

  private static Matrix sparse(List<LinearConstraint> blocks, int variables, int rows) {
    int most = Math.toIntExact(blocks.stream().mapToLong(each -> each.matrix().entries()).sum());
    int[] variable = new int[most];
    int[] row = new int[most];
    double[] value = new double[most];
    int[] count = new int[1];
    int first = 0;
    for (LinearConstraint block : blocks) {
      for (int i = 0; i < block.rows(); i++) {
        int own = first + i;
        block
            .matrix()
            .forEachEntry(
                i,
                (k, entry) -> {
                  variable[count[0]] = block.over().index(k);
                  row[count[0]] = own;
                  value[count[0]++] = entry;
                });
      }
      first += block.rows();
    }
    // The places that zeros left unused add 0 to the first entry.
    return SparseMatrix.ofTriplets(variables, rows, variable, row, value);
  }
}
