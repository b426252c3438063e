package dev.switchback.method.conic.form;

import dev.switchback.function.Selection;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Triplets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds a tall dense matrix among a program's listed entries, as in y·(Xw) ≥ 1 − ξ, and moves it to
 * BLAS. Each of its rows gets a variable r = ⟨a, x⟩, so that it enters one conic row that is
 * coupled to no other. Rows that are equal up to their sign, as in −t ≤ ⟨a, x⟩ ≤ t, share their
 * variable.
 */
final class DataRows {
  /** A column of data has at least so many entries, unlike a row's own variables. */
  private static final int LONG_COLUMN = 64;

  /** Shorter rows cost less as entries than with a variable and a row of their own. */
  private static final int LONG_ROW = 16;

  /** A column joins the dense block if this share of the block's rows has an entry in it. */
  private static final double COLUMN_SHARE = 0.2;

  /** The block must be at least this full, and hold this share of its rows' data. */
  private static final double FULL = 0.33;

  private static final double COVERED = 0.8;

  private final ConicBuilder builder;
  private final Triplets entries;
  private final int[] columnLengths;

  /** Each row's entries in long columns. */
  private final int[] rowLengths;

  private DataRows(ConicBuilder builder, Triplets entries, int rows, int columns) {
    this.builder = builder;
    this.entries = entries;
    columnLengths = new int[columns];
    rowLengths = new int[rows];
    for (int k = 0; k < entries.size(); k++) {
      columnLengths[entries.columns()[k]]++;
    }
    for (int k = 0; k < entries.size(); k++) {
      rowLengths[entries.rows()[k]] += columnLengths[entries.columns()[k]] >= LONG_COLUMN ? 1 : 0;
    }
  }

  /** Rewrites the builder's entries, if they hold such a matrix. It only appends unknowns. */
  static void lift(ConicBuilder builder, Triplets entries, int rows, int columns) {
    new DataRows(builder, entries, rows, columns).lift();
  }

  private boolean isData(int entry) {
    return rowLengths[entries.rows()[entry]] >= LONG_ROW
        && columnLengths[entries.columns()[entry]] >= LONG_COLUMN;
  }

  private void lift() {
    int[] rows =
        IntStream.range(0, rowLengths.length).filter(i -> rowLengths[i] >= LONG_ROW).toArray();
    int[] counts = new int[columnLengths.length];
    for (int k = 0; k < entries.size() && rows.length > 0; k++) {
      counts[entries.columns()[k]] += isData(k) ? 1 : 0;
    }
    int[] columns =
        IntStream.range(0, counts.length)
            .filter(j -> counts[j] > COLUMN_SHARE * rows.length)
            .toArray();
    double inside = Arrays.stream(columns).mapToLong(j -> counts[j]).sum();
    int all = Arrays.stream(counts).sum();
    if (columns.length >= LONG_ROW
        && rows.length >= 2 * columns.length
        && inside >= FULL * rows.length * columns.length
        && inside >= COVERED * all) {
      builder.allowance.takeDense((long) rows.length * columns.length);
      replace(extract(all), rows, columns);
    }
  }

  /** Takes so many entries of data out of the list. */
  private SparseMatrix extract(int count) {
    int[] rows = new int[count];
    int[] columns = new int[count];
    double[] values = new double[count];
    for (int k = 0, at = 0; k < entries.size(); k++) {
      if (isData(k)) {
        rows[at] = entries.rows()[k];
        columns[at] = entries.columns()[k];
        // The list holds the coefficients negated.
        values[at++] = -entries.values()[k];
      }
    }
    entries.removeIf(this::isData);
    return SparseMatrix.ofTriplets(rowLengths.length, columnLengths.length, rows, columns, values);
  }

  private void replace(SparseMatrix data, int[] rows, int[] columns) {
    Map<Row, Integer> variables = new HashMap<>();
    IntStream.Builder firsts = IntStream.builder();
    for (int i : rows) {
      Row row = new Row(data, i);
      Integer variable = variables.get(row);
      if (variable == null) {
        variable = builder.addVariables(1);
        variables.put(row, variable);
        firsts.add(i);
      }
      builder.add(i, variable, row.sign());
    }
    int[] distinct = firsts.build().toArray();
    int first = builder.addLinearRows(distinct.length, true);
    int[] places = new int[columnLengths.length];
    Arrays.setAll(places, j -> Arrays.binarySearch(columns, j));
    DenseMatrix block = DenseMatrix.zeros(distinct.length, columns.length);
    builder.onClose(block::close);
    for (int k = 0; k < distinct.length; k++) {
      double sign = new Row(data, distinct[k]).sign();
      builder.add(first + k, columnLengths.length + k, -1);
      for (int p = data.start(distinct[k]); p < data.start(distinct[k] + 1); p++) {
        if (places[data.column(p)] >= 0) {
          block.set(k, places[data.column(p)], sign * data.value(p));
        } else {
          builder.add(first + k, data.column(p), sign * data.value(p));
        }
      }
    }
    builder.addData(
        block,
        Selection.of(columnLengths.length, columns),
        IntStream.range(first, first + distinct.length).toArray(),
        Vectors.filled(distinct.length, 1));
  }

  /** A row with entries, which equals its negation. */
  private record Row(SparseMatrix data, int index) {
    double sign() {
      return data.value(data.start(index)) < 0 ? -1 : 1;
    }

    private int length() {
      return data.start(index + 1) - data.start(index);
    }

    @Override
    public boolean equals(Object other) {
      if (!(other instanceof Row row) || row.length() != length()) {
        return false;
      }
      double sign = sign() * row.sign();
      int shift = data.start(row.index) - data.start(index);
      return IntStream.range(data.start(index), data.start(index + 1))
          .allMatch(
              p ->
                  data.column(p) == data.column(p + shift)
                      && data.value(p) == sign * data.value(p + shift));
    }

    @Override
    public int hashCode() {
      int hash = 0;
      for (int p = data.start(index); p < data.start(index + 1); p++) {
        hash = 31 * (31 * hash + data.column(p)) + Double.hashCode(sign() * data.value(p) + 0.0);
      }
      return hash;
    }
  }
}
