package dev.switchback.bench.comparison;

import dev.switchback.Synthetic;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The input that every solver starts from: plain arrays.
 *
 * @param indices each row's columns, rising; null if the rows are dense
 * @param targets each row's response or label
 */
record Sample(int columns, int[][] indices, double[][] values, double[] targets) {

  static Sample of(Synthetic.Rows rows) {
    return new Sample(rows.a()[0].length, null, rows.a(), rows.b());
  }

  /** Rows of unit length with labels from a noisy linear rule, as in text classification. */
  static Sample sparse(Random random, int rows, int columns, int filled) {
    double[] rule = new Synthetic(random).normal(columns);
    Sample sample = new Sample(columns, new int[rows][], new double[rows][], new double[rows]);
    for (int i = 0; i < rows; i++) {
      // The k-th most common word has a frequency of about 1/k.
      sample.indices[i] =
          IntStream.generate(() -> (int) Math.pow(columns + 1, random.nextDouble()) - 1)
              .distinct()
              .limit(filled)
              .sorted()
              .toArray();
      double[] counts = random.doubles(filled, 0.5, 1.5).toArray();
      double norm = Math.sqrt(Arrays.stream(counts).map(v -> v * v).sum());
      sample.values[i] = Arrays.stream(counts).map(v -> v / norm).toArray();
      sample.targets[i] = Math.signum(sample.dot(i, rule) + 0.25 * random.nextGaussian());
    }
    return sample;
  }

  int rows() {
    return values.length;
  }

  /** The column of the row's k-th stored value. */
  int column(int row, int k) {
    return indices == null ? k : indices[row][k];
  }

  double dot(int row, double[] x) {
    double sum = 0;
    for (int k = 0; k < values[row].length; k++) {
      sum += values[row][k] * x[column(row, k)];
    }
    return sum;
  }

  /** Ax − b. */
  double[] residuals(double[] x) {
    return IntStream.range(0, rows()).mapToDouble(i -> dot(i, x) - targets[i]).toArray();
  }

  double meanHinge(double[] x) {
    return IntStream.range(0, rows())
            .mapToDouble(i -> Math.max(0, 1 - targets[i] * dot(i, x)))
            .sum()
        / rows();
  }

  /** A copy in Switchback's own storage, which the caller closes. */
  Matrix matrix() {
    if (indices == null) {
      return DenseMatrix.of(values);
    }
    int[] start = new int[rows() + 1];
    for (int i = 0; i < rows(); i++) {
      start[i + 1] = start[i] + indices[i].length;
    }
    int[] column = new int[start[rows()]];
    double[] value = new double[column.length];
    for (int i = 0; i < rows(); i++) {
      System.arraycopy(indices[i], 0, column, start[i], indices[i].length);
      System.arraycopy(values[i], 0, value, start[i], values[i].length);
    }
    return SparseMatrix.ofRows(columns, start, column, value);
  }
}
