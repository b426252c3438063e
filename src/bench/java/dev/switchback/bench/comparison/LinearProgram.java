package dev.switchback.bench.comparison;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** min ⟨c, z⟩ over bounded variables and rows. The answer is read from its first n of either. */
final class LinearProgram {
  static final double FREE = Double.NEGATIVE_INFINITY;
  private static final double NO_CAP = Double.POSITIVE_INFINITY;

  final List<Variable> variables = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();
  final int n;

  /** Whether x is minus the multipliers of the first rows, rather than the first variables. */
  final boolean isDual;

  record Variable(double cost, double lower, double upper) {}

  /** lower ≤ Σ values·z[indices] ≤ upper. */
  static final class Row {
    final double lower;
    final double upper;
    int size;
    int[] indices = new int[4];
    double[] values = new double[4];

    private Row(double lower, double upper) {
      this.lower = lower;
      this.upper = upper;
    }

    Row plus(double coefficient, int variable) {
      if (size == indices.length) {
        indices = Arrays.copyOf(indices, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      indices[size] = variable;
      values[size++] = coefficient;
      return this;
    }

    /** Adds factor·⟨a, x⟩. */
    Row plus(double factor, double[] a) {
      for (int j = 0; j < a.length; j++) {
        plus(factor * a[j], j);
      }
      return this;
    }
  }

  /** Begins with the n variables x, at no cost. */
  LinearProgram(int n, double lower) {
    this(n, false);
    for (int j = 0; j < n; j++) {
      variable(0, lower);
    }
  }

  private LinearProgram(int n, boolean isDual) {
    this.n = n;
    this.isDual = isDual;
  }

  /** Adds a variable whose lower bound is 0 or {@link #FREE}, and returns its index. */
  int variable(double cost, double lower) {
    variables.add(new Variable(cost, lower, NO_CAP));
    return variables.size() - 1;
  }

  Row atLeast(double bound) {
    return row(bound, NO_CAP);
  }

  Row equalTo(double value) {
    return row(value, value);
  }

  private Row row(double lower, double upper) {
    rows.add(new Row(lower, upper));
    return rows.get(rows.size() - 1);
  }

  /**
   * For rows Gz ≥ h: min −⟨h, y⟩ with Gᵀy ≤ c and y ≥ 0. A slack that lies in one row becomes a
   * bound, which leaves a fit's dual with about n rows.
   */
  LinearProgram dual() {
    LinearProgram dual = new LinearProgram(n, true);
    List<Row> columns =
        variables.stream().map(z -> new Row(z.lower == FREE ? z.cost : FREE, z.cost)).toList();
    for (Row row : rows) {
      int y = dual.variable(-row.lower, row.lower == row.upper ? FREE : 0);
      for (int k = 0; k < row.size; k++) {
        columns.get(row.indices[k]).plus(row.values[k], y);
      }
    }
    for (int j = 0; j < columns.size(); j++) {
      Row column = columns.get(j);
      if (j < n || column.size > 1 || column.lower != FREE) {
        dual.rows.add(column);
      } else {
        dual.bound(column.indices[0], column.values[0], column.upper);
      }
    }
    return dual;
  }

  /** coefficient·z ≤ most. */
  private void bound(int index, double coefficient, double most) {
    Variable z = variables.get(index);
    variables.set(
        index,
        coefficient > 0
            ? new Variable(z.cost, z.lower, Math.min(z.upper, most / coefficient))
            : new Variable(z.cost, Math.max(z.lower, most / coefficient), z.upper));
  }
}
