package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Workspace;
import dev.switchback.linalg.Matrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * left·(data ⊗ I)·right·x, kept in factors so that the data is not copied. With k copies it is the
 * product of the data and a matrix of k columns, both read row by row.
 */
record DataProduct(CompressedRows left, DataCells data, int copies, CompressedRows right) {

  /** A reduction passes over its own entries once for each copy. */
  private static final int MOST_REDUCED_COPIES = 64;

  DataProduct withLeft(CompressedRows other) {
    return new DataProduct(other, data, copies, right);
  }

  @SuppressWarnings("ReferenceEquality")
  boolean sharesFactorsWith(DataProduct other) {
    return data == other.data && right == other.right;
  }

  /** The same with one copy, if the left factor reads only one. */
  DataProduct narrowed() {
    if (copies == 1) {
      return this;
    }
    int copy = left.column(0) % copies;
    if (!left.allEntries(k -> left.column(k) % copies == copy)) {
      return this;
    }
    int[] picks = IntStream.range(0, data.columns()).map(j -> j * copies + copy).toArray();
    return new DataProduct(
        left.renumbered(data.rows(), j -> j / copies),
        data,
        1,
        CompressedRows.selection(picks, right.rows()).times(right, data.workspace()));
  }

  /** About the work of writing it out, and so at most the entries that it then has. */
  double entries() {
    double spread = Math.max(1, (double) right.entries() / right.rows());
    return left.entries() * data.entries() / data.rows() * spread;
  }

  /** Gives one row's coefficients on the variables. */
  void write(Matrix opened, int row, Matrix.EntryVisitor out) {
    for (int k = left.start(row); k < left.start(row + 1); k++) {
      double factor = left.value(k);
      int copy = left.column(k) % copies;
      opened.forEachEntry(
          left.column(k) / copies, (j, value) -> spread(j * copies + copy, factor * value, out));
    }
  }

  private void spread(int rightRow, double factor, Matrix.EntryVisitor out) {
    for (int k = right.start(rightRow); k < right.start(rightRow + 1); k++) {
      out.visit(right.column(k), factor * right.value(k));
    }
  }

  /** Whether a few rows each add up much of the data, as a mean does. */
  boolean isReduction() {
    return copies <= MOST_REDUCED_COPIES
        && 4L * left.entries() > (long) left.rows() * Math.max(8, data.rows());
  }

  /** Written out, with one pass of BLAS over the data for each row and each copy that it reads. */
  CompressedRows reduce() {
    Workspace workspace = data.workspace();
    int width = Workspace.length((long) data.columns() * copies);
    workspace.reserve((double) CompressedRows.ENTRY_BYTES * left.rows() * width);
    CompressedRowsBuilder sums = new CompressedRowsBuilder(left.rows(), width, width);
    double[] weights = workspace.doubles(data.rows());
    for (int i = 0; i < left.rows(); i++) {
      BitSet read = new BitSet();
      for (int k = left.start(i); k < left.start(i + 1); k++) {
        read.set(left.column(k) % copies);
      }
      for (int copy = read.nextSetBit(0); copy >= 0; copy = read.nextSetBit(copy + 1)) {
        Arrays.fill(weights, 0);
        for (int k = left.start(i); k < left.start(i + 1); k++) {
          weights[left.column(k) / copies] += left.column(k) % copies == copy ? left.value(k) : 0;
        }
        double[] sum = data.multiplyTransposed(weights);
        for (int j = 0; j < sum.length; j++) {
          sums.add(j * copies + copy, sum[j]);
        }
      }
      sums.endRow();
    }
    return sums.build().times(right, workspace);
  }
}
