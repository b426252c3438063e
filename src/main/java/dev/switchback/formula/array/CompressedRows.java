package dev.switchback.formula.array;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An immutable matrix in compressed rows, with the algebra that compiling needs. Row i is the
 * entries from {@link #start}(i) up to start(i + 1), by rising column. Results share arrays.
 */
public final class CompressedRows {
  /** An entry's column and value. */
  public static final int ENTRY_BYTES = 12;

  private final int columns;
  private final int[] start;
  private final int[] column;

  /** Null if every entry is the factor. */
  private final double @Nullable [] value;

  private final double factor;

  CompressedRows(int columns, int[] start, int[] column, double @Nullable [] value, double factor) {
    this.columns = columns;
    this.start = start;
    this.column = column;
    this.value = value;
    this.factor = factor;
  }

  public static CompressedRows zero(int rows) {
    return new CompressedRows(0, new int[rows + 1], new int[0], null, 1);
  }

  public static CompressedRows identity(int size) {
    int[] range = range(size + 1);
    return new CompressedRows(size, range, range, null, 1);
  }

  /** Row i has a 1 in the column picks[i]. */
  public static CompressedRows selection(int[] picks, int columns) {
    return new CompressedRows(columns, range(picks.length + 1), picks, null, 1);
  }

  /** One row of ones. */
  public static CompressedRows ones(int columns) {
    return new CompressedRows(columns, new int[] {0, columns}, range(columns), null, 1);
  }

  /** From dense entries, row by row. */
  public static CompressedRows of(int rows, int columns, double[] entries) {
    CompressedRowsBuilder builder = new CompressedRowsBuilder(rows, columns, entries.length);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        builder.add(j, entries[i * columns + j]);
      }
      builder.endRow();
    }
    return builder.build();
  }

  public static CompressedRows of(Matrix matrix) {
    CompressedRowsBuilder builder =
        new CompressedRowsBuilder(matrix.rows(), matrix.columns(), matrix.entries());
    for (int i = 0; i < matrix.rows(); i++) {
      matrix.forEachEntry(i, builder::add);
      builder.endRow();
    }
    return builder.build();
  }

  /** The parts' rows, one part after the other. */
  public static CompressedRows stack(List<CompressedRows> parts) {
    CompressedRowsBuilder builder =
        new CompressedRowsBuilder(
            parts.stream().mapToInt(CompressedRows::rows).sum(),
            parts.stream().mapToInt(CompressedRows::columns).max().orElse(0),
            parts.stream().mapToLong(CompressedRows::entries).sum());
    for (CompressedRows part : parts) {
      for (int i = 0; i < part.rows(); i++) {
        builder.addRow(part, i, 1);
        builder.endRow();
      }
    }
    return builder.build();
  }

  /** 0, 1, …, size − 1. */
  public static int[] range(int size) {
    int[] range = new int[size];
    for (int i = 0; i < size; i++) {
      range[i] = i;
    }
    return range;
  }

  public int rows() {
    return start.length - 1;
  }

  /** No entry lies in a later column. Matrices of different widths may be added. */
  public int columns() {
    return columns;
  }

  public int entries() {
    return start[rows()];
  }

  /** What a copy of its entries takes. */
  public double bytes() {
    return (double) ENTRY_BYTES * entries();
  }

  public int start(int row) {
    return start[row];
  }

  public int length(int row) {
    return start[row + 1] - start[row];
  }

  public int column(int entry) {
    return column[entry];
  }

  public double value(int entry) {
    return value == null ? factor : factor * value[entry];
  }

  /** Whether each row has exactly one entry, so that entry i is that of row i. */
  public boolean isMonomial() {
    for (int i = 1; i < start.length; i++) {
      if (start[i] != i) {
        return false;
      }
    }
    return true;
  }

  /** Whether row i has one entry, in column i, for each of so many rows. */
  public boolean isDiagonal(int size) {
    return rows() == size
        && (isScaledIdentity() || (isMonomial() && allEntries(k -> column[k] == k)));
  }

  /** Whether the rows pick distinct columns, each with the factor 1. */
  public boolean isSelection() {
    return isMonomial() && allValues(each -> each == 1) && usedColumns().length == rows();
  }

  /** Whether all entries have one value. */
  public boolean isUniform() {
    return allValues(each -> each == value(0));
  }

  public boolean allValues(DoublePredicate test) {
    return value == null
        ? entries() == 0 || test.test(factor)
        : allEntries(k -> test.test(value(k)));
  }

  public boolean allEntries(IntPredicate test) {
    for (int k = 0; k < entries(); k++) {
      if (!test.test(k)) {
        return false;
      }
    }
    return true;
  }

  /** Each entry's column. */
  public int[] entryColumns() {
    return Arrays.copyOf(column, entries());
  }

  /** Each entry's value. */
  public double[] entryValues() {
    double[] values = new double[entries()];
    for (int k = 0; k < values.length; k++) {
      values[k] = value(k);
    }
    return values;
  }

  /** The columns that hold an entry, rising. */
  public int[] usedColumns() {
    BitSet used = new BitSet();
    for (int k = 0; k < entries(); k++) {
      used.set(column[k]);
    }
    return used.stream().toArray();
  }

  public CompressedRows times(double scalar) {
    return scalar == 0
        ? new CompressedRows(columns, new int[start.length], column, null, 1)
        : new CompressedRows(columns, start, column, value, factor * scalar);
  }

  /** Each entry times a factor that depends on its row and column. */
  public CompressedRows scaled(EntryFactor factors) {
    CompressedRowsBuilder builder = new CompressedRowsBuilder(rows(), columns, entries());
    for (int i = 0; i < rows(); i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        builder.add(column[k], value(k) * factors.at(i, column[k]));
      }
      builder.endRow();
    }
    return builder.build();
  }

  /** A function of each entry, which must be 0 at 0. */
  public CompressedRows mapped(DoubleUnaryOperator function) {
    return new CompressedRows(
        columns, start, entryColumns(), Arrays.stream(entryValues()).map(function).toArray(), 1);
  }

  /** A number for each place in a matrix. */
  @FunctionalInterface
  public interface EntryFactor {
    double at(int row, int column);
  }

  /** Each row times its factor. */
  public CompressedRows timesRows(double[] factors) {
    double[] scaled = new double[entries()];
    for (int i = 0; i < factors.length; i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        scaled[k] = value(k) * factors[i];
        if (scaled[k] == 0) {
          return scaled((row, j) -> factors[row]);
        }
      }
    }
    return new CompressedRows(columns, start, start == column ? entryColumns() : column, scaled, 1);
  }

  /** The same entries in other columns. Those that meet are added. */
  public CompressedRows renumbered(int newColumns, IntUnaryOperator newColumn) {
    CompressedRowsBuilder builder = new CompressedRowsBuilder(rows(), newColumns, entries());
    for (int i = 0; i < rows(); i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        builder.add(newColumn.applyAsInt(column[k]), value(k));
      }
      builder.endRow();
    }
    return builder.build();
  }

  public CompressedRows plus(CompressedRows other) {
    if (other.entries() == 0 || entries() == 0) {
      return other.entries() == 0 && (entries() > 0 || columns >= other.columns) ? this : other;
    }
    CompressedRowsBuilder builder =
        new CompressedRowsBuilder(
            rows(), Math.max(columns, other.columns), (long) entries() + other.entries());
    for (int i = 0; i < rows(); i++) {
      builder.addRow(this, i, 1);
      builder.addRow(other, i, 1);
      builder.endRow();
    }
    return builder.build();
  }

  /** Only {@link #identity} uses one array for both. */
  @SuppressWarnings("ReferenceEquality")
  private boolean isScaledIdentity() {
    return start == column;
  }

  /** The matrix product, once the workspace has room for it. */
  public CompressedRows times(CompressedRows other, Workspace workspace) {
    if (other.isScaledIdentity()) {
      return times(other.factor);
    } else if (isScaledIdentity()) {
      return other.times(factor);
    } else if (value == null
        && other.value == null
        && other.entries() == other.rows()
        && other.rows() <= rows()
        && isMonomial()
        && other.isMonomial()) {
      // A selection of a selection, as when a variable is broadcast.
      int[] picks = workspace.ints(rows());
      for (int i = 0; i < picks.length; i++) {
        picks[i] = other.column[column[i]];
      }
      return new CompressedRows(other.columns, start, picks, null, factor * other.factor);
    }
    boolean picks = value == null && factor == 1 && 8L * rows() > other.entries() && isMonomial();
    return picks && other.allValues(each -> each != 0)
        ? RowProducts.pickRows(other, column, rows(), workspace)
        : RowProducts.general(this, other, workspace);
  }

  /** this ⊗ I: what multiplies a matrix of so many columns, read row by row. */
  public CompressedRows kronecker(int size, Workspace workspace) {
    return size == 1 ? this : RowProducts.kronecker(this, size, workspace);
  }

  public double[] times(double[] x) {
    double[] product = new double[rows()];
    for (int i = 0; i < product.length; i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        product[i] += value(k) * x[column[k]];
      }
    }
    return product;
  }

  public CompressedRows transposed() {
    int[] next = new int[columns + 1];
    for (int k = 0; k < entries(); k++) {
      next[column[k] + 1]++;
    }
    for (int j = 0; j < columns; j++) {
      next[j + 1] += next[j];
    }
    int[] newStart = next.clone();
    int[] newColumn = new int[entries()];
    double[] newValue = value == null ? null : new double[entries()];
    for (int i = 0; i < rows(); i++) {
      for (int k = start[i]; k < start[i + 1]; k++) {
        int at = next[column[k]]++;
        newColumn[at] = i;
        if (value != null && newValue != null) {
          newValue[at] = value[k];
        }
      }
    }
    return new CompressedRows(rows(), newStart, newColumn, newValue, factor);
  }

  /** The same as a matrix of the given width, which nobody may change. */
  public SparseMatrix toMatrix(int width) {
    return SparseMatrix.ofRows(
        width, start, column, value != null && factor == 1 ? value : entryValues());
  }
}
