package dev.switchback.problem;

import dev.switchback.Internal;
import dev.switchback.linalg.Matrix;
import dev.switchback.remote.RemoteTable;
import dev.switchback.table.DataTable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The datasets that one caller's problems may refer to.
 *
 * <p>Every method here and in the sources refuses with a {@link ProblemException} whose pointers
 * are relative to the reference, such as {@code /dataset} or {@code /columns/2}.
 */
public interface Datasets {
  /** Knows no dataset. */
  Datasets NONE =
      new Datasets() {
        @Override
        public MatrixSource matrix(MatrixQuery query) {
          throw unavailable();
        }

        @Override
        public ColumnSource column(ColumnQuery query) {
          throw unavailable();
        }
      };

  private static ProblemException unavailable() {
    return new ProblemException(
        ProblemException.Kind.INVALID,
        "/dataset",
        "Datasets cannot be used here. Write the numbers in place.");
  }

  /** Finds the matrix's shape without loading it. */
  MatrixSource matrix(MatrixQuery query);

  /** Finds the column's length without loading it. */
  ColumnSource column(ColumnQuery query);

  /** The dataset, if it is registered by uri and so stays on Spark; otherwise null. */
  @Internal
  default @Nullable RemoteTable remote(String dataset) {
    return null;
  }

  /** A whole dataset as a table, without loading it. */
  @Internal
  default DataTable table(String dataset) {
    throw new ProblemException(
        ProblemException.Kind.INVALID,
        "/dataset",
        "Datasets cannot be used as tables here. Write the table in place.");
  }

  /**
   * A reference to a matrix: its {@code columns}, or else all, without those in {@code except}.
   *
   * @param where by column name, the String or Double that a row must hold there
   */
  record MatrixQuery(
      String dataset,
      @Nullable List<Key> columns,
      @Nullable List<Key> except,
      Map<String, Object> where,
      boolean intercept,
      double scale) {}

  /** A reference to one column. */
  record ColumnQuery(String dataset, Key column, Map<String, Object> where) {}

  /** A matrix that is not yet loaded. */
  interface MatrixSource {
    int rows();

    int columns();

    /** One name a column, or null if the file names none. */
    @Nullable List<String> names();

    /** What holding the matrix open takes. */
    Memory memory();

    Lease open();
  }

  /** A matrix of finite numbers, which others may share. The holder closes the lease alone. */
  interface Lease extends AutoCloseable {
    Matrix matrix();

    @Override
    void close();
  }

  /** A column that is not yet loaded. */
  interface ColumnSource {
    int rows();

    /** The distinct values of a text column under any {@code where}; null for numbers. */
    @Nullable List<String> levels();

    /** A new array of finite numbers. For a text column, each row's position in the levels. */
    double[] read();
  }
}
