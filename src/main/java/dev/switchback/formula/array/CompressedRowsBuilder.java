package dev.switchback.formula.array;

import java.util.Arrays;
import java.util.BitSet;

/** Builds {@link CompressedRows} row by row. Entries come in any order, and repeats are added. */
public final class CompressedRowsBuilder {
  /** An entry costs about as much as this many multiplications in BLAS. */
  public static final double COST = 40;

  /** Rows up to this length are put in order by insertion. */
  private static final int SHORT_ROW = 24;

  private final int columns;
  private final int[] start;
  private int[] column;
  private double[] value;
  private int row;
  private int count;

  /** For a long row out of order: each column's sum so far, and whether it is listed. */
  private double[] sums = new double[0];

  private final BitSet listed = new BitSet();
  private boolean scattered;
  private boolean merged;

  /** The capacity is a guess at the count of entries. */
  public CompressedRowsBuilder(int rows, int columns, long capacity) {
    this.columns = columns;
    start = new int[rows + 1];
    column = new int[Workspace.length(Math.max(1, capacity))];
    value = new double[column.length];
  }

  public void add(int j, double entry) {
    if (entry == 0) {
      return;
    }
    if (!scattered && (count == start[row] || j > column[count - 1])) {
      append(j, entry);
    } else if (!scattered && count - start[row] <= SHORT_ROW) {
      insert(j, entry);
    } else {
      scatter(j, entry);
    }
  }

  /** Adds a multiple of another matrix's row. */
  public void addRow(CompressedRows matrix, int i, double factor) {
    for (int k = matrix.start(i); k < matrix.start(i + 1); k++) {
      add(matrix.column(k), factor * matrix.value(k));
    }
  }

  /** Adds a row that is already built. */
  public void addEarlierRow(int i) {
    for (int k = start[i]; k < start[i + 1]; k++) {
      add(column[k], value[k]);
    }
  }

  private void append(int j, double entry) {
    if (count == column.length) {
      column = Arrays.copyOf(column, Workspace.length(count + count / 2L + 1));
      value = Arrays.copyOf(value, column.length);
    }
    column[count] = j;
    value[count++] = entry;
  }

  private void insert(int j, double entry) {
    int at = Arrays.binarySearch(column, start[row], count, j);
    if (at >= 0) {
      value[at] += entry;
      merged = true;
      return;
    }
    append(j, entry);
    for (at = count - 1; at > start[row] && column[at - 1] > j; at--) {
      column[at] = column[at - 1];
      value[at] = value[at - 1];
    }
    column[at] = j;
    value[at] = entry;
  }

  private void scatter(int j, double entry) {
    if (!scattered) {
      sums = sums.length == 0 ? new double[columns] : sums;
      for (int k = start[row]; k < count; k++) {
        sums[column[k]] = value[k];
        listed.set(column[k]);
      }
      scattered = true;
    }
    if (!listed.get(j)) {
      listed.set(j);
      sums[j] = 0;
      append(j, 0);
    }
    sums[j] += entry;
  }

  public void endRow() {
    if (scattered) {
      Arrays.sort(column, start[row], count);
      for (int k = start[row]; k < count; k++) {
        value[k] = sums[column[k]];
        listed.clear(column[k]);
      }
    }
    if (scattered || merged) {
      dropZeros();
    }
    scattered = false;
    merged = false;
    start[++row] = count;
  }

  private void dropZeros() {
    int kept = start[row];
    for (int k = kept; k < count; k++) {
      if (value[k] != 0) {
        column[kept] = column[k];
        value[kept++] = value[k];
      }
    }
    count = kept;
  }

  public CompressedRows build() {
    if (count < column.length / 2) {
      column = Arrays.copyOf(column, count);
      value = Arrays.copyOf(value, count);
    }
    return new CompressedRows(columns, start, column, value, 1);
  }
}
