package dev.switchback.method.integer;

import dev.switchback.geometry.Box;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.linear.RowList;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Σ values_k·x[columns_k] + constant. */
record Affine(int[] columns, double[] values, double constant) {
  static Affine of(double constant) {
    return new Affine(new int[0], new double[0], constant);
  }

  static Affine column(int column) {
    return new Affine(new int[] {column}, new double[] {1}, 0);
  }

  static Affine row(SparseMatrix matrix, int row, double constant) {
    int first = matrix.start(row);
    int count = matrix.start(row + 1) - first;
    Affine own = new Affine(new int[count], new double[count], constant);
    Arrays.setAll(own.columns, k -> matrix.column(first + k));
    Arrays.setAll(own.values, k -> matrix.value(first + k));
    return own;
  }

  /** Σ weights_i·parts_i, with each column once. */
  static Affine sum(double[] weights, Affine... parts) {
    Map<Integer, Double> sums = new TreeMap<>();
    double constant = 0;
    for (int i = 0; i < parts.length; i++) {
      constant += weights[i] * parts[i].constant;
      for (int k = 0; k < parts[i].columns.length; k++) {
        sums.merge(parts[i].columns[k], weights[i] * parts[i].values[k], Double::sum);
      }
    }
    sums.values().removeIf(value -> value == 0);
    return new Affine(
        sums.keySet().stream().mapToInt(j -> j).toArray(),
        sums.values().stream().mapToDouble(value -> value).toArray(),
        constant);
  }

  Affine times(double factor) {
    return new Affine(
        columns, Arrays.stream(values).map(value -> factor * value).toArray(), factor * constant);
  }

  double at(double[] x) {
    double sum = constant;
    for (int k = 0; k < columns.length; k++) {
      sum += values[k] * x[columns[k]];
    }
    return sum;
  }

  /** The magnitudes that {@link #at} sums. */
  double magnitude(double[] x) {
    double sum = Math.abs(constant);
    for (int k = 0; k < columns.length; k++) {
      sum += Math.abs(values[k] * x[columns[k]]);
    }
    return sum;
  }

  /** One that is nowhere smaller within the box, without the terms that vary by at most so much. */
  Affine withoutSmall(Box box, double variation) {
    double raised = constant;
    IntStream.Builder kept = IntStream.builder();
    for (int k = 0; k < columns.length; k++) {
      double low = values[k] * box.lower()[columns[k]];
      double high = values[k] * box.upper()[columns[k]];
      if (Math.abs(high - low) <= variation) {
        raised += Math.max(low, high);
      } else if (values[k] != 0) {
        kept.add(k);
      }
    }
    int[] places = kept.build().toArray();
    return new Affine(
        Arrays.stream(places).map(k -> columns[k]).toArray(), Vectors.pick(values, places), raised);
  }

  /** Adds the row 0 ≤ this ≤ most. */
  void addTo(RowList rows, double most) {
    int row = rows.add(-constant, most - constant);
    for (int k = 0; k < columns.length; k++) {
      rows.set(row, columns[k], values[k]);
    }
  }
}
