package dev.switchback.formula.array;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.model.data.MatrixSources;
import dev.switchback.problem.Datasets.Lease;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Matrices that are written row by row when they are opened, from others that close again. */
public final class RowSources {
  /** A matrix with fewer than one entry in this many cells is stored sparse. */
  private static final int SPARSE_SHARE = 4;

  private RowSources() {}

  /** Writes the rows of a matrix. */
  @FunctionalInterface
  public interface RowWriter {
    /** Gives the entries of a row in any order. Those in one column are added. */
    void write(List<Matrix> opened, int row, Matrix.EntryVisitor out);
  }

  /**
   * A source that is dense or sparse, whichever suits so many entries.
   *
   * @param inputs what the writer reads
   */
  public static MatrixSource of(
      int rows, int columns, double entries, List<MatrixSource> inputs, RowWriter writer) {
    double cells = (double) rows * columns;
    boolean sparse = SPARSE_SHARE * entries < cells;
    Memory memory =
        sparse
            ? Memory.of(CompressedRows.ENTRY_BYTES * entries + (double) Integer.BYTES * rows, 0)
            : Memory.of(0, Double.BYTES * cells);
    return MatrixSources.lazy(
        rows,
        columns,
        memory,
        () -> {
          List<Lease> leases = new ArrayList<>();
          try {
            inputs.forEach(input -> leases.add(input.open()));
            List<Matrix> opened = leases.stream().map(Lease::matrix).toList();
            return sparse
                ? sparse(rows, columns, (long) entries, opened, writer).toMatrix(columns)
                : dense(rows, columns, opened, writer);
          } finally {
            leases.forEach(Lease::close);
          }
        });
  }

  /** The rows, compressed. */
  public static CompressedRows sparse(
      int rows, int columns, long entries, List<Matrix> opened, RowWriter writer) {
    CompressedRowsBuilder builder = new CompressedRowsBuilder(rows, columns, entries);
    Matrix.EntryVisitor out = builder::add;
    for (int i = 0; i < rows; i++) {
      writer.write(opened, i, out);
      builder.endRow();
    }
    return builder.build();
  }

  private static Matrix dense(int rows, int columns, List<Matrix> opened, RowWriter writer) {
    DenseMatrix matrix = DenseMatrix.zeros(rows, columns);
    try {
      double[] row = new double[columns];
      Matrix.EntryVisitor out = (j, value) -> row[j] += value;
      for (int i = 0; i < rows; i++) {
        Arrays.fill(row, 0);
        writer.write(opened, i, out);
        matrix.setRow(i, row);
      }
      return matrix;
    } catch (RuntimeException | Error e) {
      matrix.close();
      throw e;
    }
  }
}
