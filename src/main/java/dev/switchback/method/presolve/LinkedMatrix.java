package dev.switchback.method.presolve;

import java.util.Arrays;

/**
 * A sparse matrix whose entries can come and go. Each is in a list of its row and of its column.
 */
final class LinkedMatrix {
  /** The lists of the rows, or those of the columns. −1 ends a list. */
  static final class Lines {
    final int[] first;
    final int[] length;

    /** Whether the line has changed since the rules last looked at it. */
    final boolean[] changed;

    /** By entry. */
    int[] line;

    int[] next;
    private int[] previous;

    private Lines(int count, int capacity) {
      first = new int[count];
      Arrays.fill(first, -1);
      length = new int[count];
      changed = new boolean[count];
      Arrays.fill(changed, true);
      line = new int[capacity];
      next = new int[capacity];
      previous = new int[capacity];
    }

    private void link(int entry, int at) {
      line[entry] = at;
      next[entry] = first[at];
      previous[entry] = -1;
      if (first[at] >= 0) {
        previous[first[at]] = entry;
      }
      first[at] = entry;
      length[at]++;
      changed[at] = true;
    }

    private void unlink(int entry) {
      if (previous[entry] < 0) {
        first[line[entry]] = next[entry];
      } else {
        next[previous[entry]] = next[entry];
      }
      if (next[entry] >= 0) {
        previous[next[entry]] = previous[entry];
      }
      length[line[entry]]--;
      changed[line[entry]] = true;
    }

    private void grow(int capacity) {
      line = Arrays.copyOf(line, capacity);
      next = Arrays.copyOf(next, capacity);
      previous = Arrays.copyOf(previous, capacity);
    }
  }

  /** A copy of one row or column. */
  record Line(int[] indices, double[] values) {
    double dot(double[] vector) {
      double sum = 0;
      for (int k = 0; k < indices.length; k++) {
        sum += values[k] * vector[indices[k]];
      }
      return sum;
    }
  }

  /** What is left of a sum below this share of its terms is rounding. */
  private static final double CANCELLED = 1e-13;

  final Lines rows;
  final Lines columns;
  double[] value;
  private int size;

  LinkedMatrix(int rowCount, int columnCount, int entries) {
    value = new double[entries + entries / 8 + 16];
    rows = new Lines(rowCount, value.length);
    columns = new Lines(columnCount, value.length);
  }

  /** a + b, or 0 if they cancel. */
  static double sum(double a, double b) {
    double sum = a + b;
    return Math.abs(sum) < CANCELLED * Math.abs(b) ? 0 : sum;
  }

  /** A new entry, where there is none. */
  void insert(int row, int column, double coefficient) {
    if (size == value.length) {
      value = Arrays.copyOf(value, size + size / 2);
      rows.grow(value.length);
      columns.grow(value.length);
    }
    value[size] = coefficient;
    rows.link(size, row);
    columns.link(size++, column);
  }

  /** Adds to an entry. It searches the shorter of the two lines. */
  void add(int row, int column, double change) {
    boolean byRow = rows.length[row] < columns.length[column];
    Lines along = byRow ? rows : columns;
    int entry = along.first[byRow ? row : column];
    while (entry >= 0 && (rows.line[entry] != row || columns.line[entry] != column)) {
      entry = along.next[entry];
    }
    if (entry < 0) {
      insert(row, column, change);
      return;
    }
    value[entry] = sum(value[entry], change);
    columns.changed[column] = true;
    if (value[entry] == 0) {
      remove(entry);
    }
  }

  /** A walk along either list may go on from the removed entry. */
  void remove(int entry) {
    rows.unlink(entry);
    columns.unlink(entry);
  }

  Line row(int row) {
    return copy(rows, row, columns);
  }

  Line column(int column) {
    return copy(columns, column, rows);
  }

  private Line copy(Lines along, int at, Lines across) {
    Line line = new Line(new int[along.length[at]], new double[along.length[at]]);
    for (int e = along.first[at], k = 0; e >= 0; e = along.next[e], k++) {
      line.indices[k] = across.line[e];
      line.values[k] = value[e];
    }
    return line;
  }
}
