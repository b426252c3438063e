package dev.switchback.method.presolve;

import dev.switchback.geometry.Box;
import dev.switchback.method.presolve.LinkedMatrix.Line;
import dev.switchback.method.presolve.LinkedMatrix.Lines;
import java.util.ArrayList;
import java.util.List;

/**
 * The costs, sparse rows and bounds of a program, with the changes that presolve may make. Each
 * change leaves an equivalent program, and records its way back.
 */
final class LinearPart {
  final LinkedMatrix matrix;
  final Lines rows;
  final Lines columns;
  final double[] costs;
  final double[] lower;
  final double[] upper;
  final double[] atLeast;
  final double[] atMost;

  /** The variables that some other part of the program reads, which must stay. */
  final boolean[] shared;

  final boolean[] removed;
  final List<Undo> steps = new ArrayList<>();
  double constant;

  LinearPart(Box box, int rowCount, int entries) {
    int n = box.dimension();
    matrix = new LinkedMatrix(rowCount, n, entries);
    rows = matrix.rows;
    columns = matrix.columns;
    costs = new double[n];
    lower = box.lower().clone();
    upper = box.upper().clone();
    atLeast = new double[rowCount];
    atMost = new double[rowCount];
    shared = new boolean[n];
    removed = new boolean[n];
  }

  boolean isFree(int row) {
    return atLeast[row] == Double.NEGATIVE_INFINITY && atMost[row] == Double.POSITIVE_INFINITY;
  }

  /** Its multiplier is 0, unless a step says otherwise. */
  void drop(int row) {
    for (int e = rows.first[row]; e >= 0; e = rows.next[e]) {
      matrix.remove(e);
    }
    atLeast[row] = Double.NEGATIVE_INFINITY;
    atMost[row] = Double.POSITIVE_INFINITY;
  }

  void bound(int column, double least, double most) {
    lower[column] = least;
    upper[column] = most;
    columns.changed[column] = true;
    for (int e = columns.first[column]; e >= 0; e = columns.next[e]) {
      rows.changed[rows.line[e]] = true;
    }
  }

  void fix(int column, double value) {
    steps.add(new Undo.Fixed(column, value, costs[column], matrix.column(column)));
    for (int e = columns.first[column]; e >= 0; e = columns.next[e]) {
      shift(rows.line[e], -matrix.value[e] * value);
      matrix.remove(e);
    }
    constant += costs[column] * value;
    removed[column] = true;
  }

  private void shift(int row, double amount) {
    atLeast[row] = LinkedMatrix.sum(atLeast[row], amount);
    atMost[row] = LinkedMatrix.sum(atMost[row], amount);
  }

  /**
   * Solves the entry's row, an equation, for its column. What is left of the row keeps that
   * variable between the given bounds.
   */
  void substitute(int entry, double least, double most) {
    int row = rows.line[entry];
    int column = columns.line[entry];
    double pivot = matrix.value[entry];
    double right = atMost[row];
    matrix.remove(entry);
    Line rest = matrix.row(row);
    steps.add(
        new Undo.Substituted(
            row, column, pivot, right, costs[column], rest, matrix.column(column)));
    for (int e = columns.first[column]; e >= 0; e = columns.next[e]) {
      double factor = -matrix.value[e] / pivot;
      matrix.remove(e);
      shift(rows.line[e], factor * right);
      for (int k = 0; k < rest.indices().length; k++) {
        matrix.add(rows.line[e], rest.indices()[k], factor * rest.values()[k]);
      }
    }
    double price = -costs[column] / pivot;
    for (int k = 0; k < rest.indices().length; k++) {
      int j = rest.indices()[k];
      costs[j] = LinkedMatrix.sum(costs[j], price * rest.values()[k]);
      columns.changed[j] = true;
    }
    constant -= price * right;
    removed[column] = true;
    atLeast[row] = LinkedMatrix.sum(right, -pivot * (pivot > 0 ? most : least));
    atMost[row] = LinkedMatrix.sum(right, -pivot * (pivot > 0 ? least : most));
    if (isFree(row)) {
      drop(row);
    }
  }

  /**
   * The least of side·⟨a, x⟩ over the box, without one entry's term.
   *
   * @param skipped an entry of the row, or −1
   */
  double leastActivity(int row, double side, int skipped) {
    double sum = 0;
    for (int e = rows.first[row]; e >= 0 && sum > Double.NEGATIVE_INFINITY; e = rows.next[e]) {
      double a = side * matrix.value[e];
      if (e != skipped) {
        sum = LinkedMatrix.sum(sum, a * (a > 0 ? lower[columns.line[e]] : upper[columns.line[e]]));
      }
    }
    return sum;
  }
}
