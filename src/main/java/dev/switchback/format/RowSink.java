package dev.switchback.format;

/** Receives a table's rows in order, all dense or all sparse. The arrays are used again. */
public interface RowSink {
  /**
   * A number may be infinite, a missing cell is NaN, and a cell of text is its position in the
   * column's levels.
   */
  void dense(double[] row);

  /** The first {@code count} entries are the row's, finite and by rising column. */
  void sparse(int[] columns, double[] values, int count);
}
