package dev.switchback.bench.sweep;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The size of a problem's matrix.
 *
 * @param filled the entries of each row
 */
record Shape(int rows, int variables, int filled) {
  static Shape dense(int rows, int variables) {
    return new Shape(rows, variables, variables);
  }

  boolean isDense() {
    return filled == variables;
  }

  Shape resized(IntUnaryOperator size) {
    int n = size.applyAsInt(variables);
    return new Shape(size.applyAsInt(rows), n, isDense() ? n : Math.min(n, filled));
  }

  /** Normal entries, at random columns if it is sparse. The caller closes it. */
  Matrix matrix(Random random) {
    if (isDense()) {
      double[][] values = new double[rows][];
      Arrays.setAll(
          values, i -> DoubleStream.generate(random::nextGaussian).limit(variables).toArray());
      return DenseMatrix.of(values);
    }
    int[] start = IntStream.rangeClosed(0, rows).map(i -> i * filled).toArray();
    int[] column =
        IntStream.range(0, rows)
            .flatMap(i -> random.ints(0, variables).distinct().limit(filled).sorted())
            .toArray();
    double[] value = DoubleStream.generate(random::nextGaussian).limit(column.length).toArray();
    return SparseMatrix.ofRows(variables, start, column, value);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "%,d × %,d, %s", rows, variables, isDense() ? "dense" : filled + " a row");
  }
}
