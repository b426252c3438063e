package dev.switchback.linalg;

/**
 * A matrix stored by rows. Once filled it may be read by many threads. Whoever made it closes it,
 * after its last reader has finished.
 */
public sealed interface Matrix extends AutoCloseable permits DenseMatrix, SparseMatrix {

  /** Receives the non-zero entries of a row. */
  @FunctionalInterface
  interface EntryVisitor {
    void visit(int column, double value);
  }

  int rows();

  int columns();

  /** How many numbers are stored. */
  long entries();

  /** One entry. */
  default double get(int row, int column) {
    double[] entry = {0};
    forEachEntry(row, (j, value) -> entry[0] += j == column ? value : 0);
    return entry[0];
  }

  /** out[i] = ⟨a_i, x⟩ for the rows from ≤ i &lt; to. */
  void multiply(int from, int to, double[] x, double[] out);

  /** out = Ax. */
  default void multiply(double[] x, double[] out) {
    multiply(0, rows(), x, out);
  }

  /** out += Σ u[i]·a_i over the rows from ≤ i &lt; to. */
  void addTransposed(int from, int to, double[] u, double[] out);

  /** ⟨a_row, x⟩. */
  double rowDot(int row, double[] x);

  /** out += factor·a_row. */
  void addRow(int row, double factor, double[] out);

  /** out_j += factor·a_row,j·scales_j. */
  void addRow(int row, double factor, double[] scales, double[] out);

  /** Visits the row's non-zero entries, by rising column. */
  void forEachEntry(int row, EntryVisitor visitor);

  /** out = a_row. */
  void copyRow(int row, double[] out);

  /** A new matrix of the chosen rows, which the caller closes. */
  Matrix select(int[] chosen);

  /** The same, after closing the old matrix, so that its memory can be used again. */
  default Matrix select(int[] chosen, Matrix old) {
    old.close();
    return select(chosen);
  }

  default boolean isIdentity() {
    return false;
  }

  @Override
  void close();
}
