package dev.switchback.bench.sweep;

import dev.switchback.Synthetic;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Fits to a series, in which each variable meets only its neighbours. */
enum Chain {
  ISOTONIC(
      "isotonic chain",
      new double[] {-1, 1},
      """
      "objective": [{"type": "squared", "b": $b}],
      "constraints": [{"type": "linear", "A": $A, "atLeast": 0}]"""),
  TREND(
      "trend filter chain",
      new double[] {1, -2, 1},
      """
      "objective": [{"type": "squared", "b": $b}, {"type": "absolute", "A": $A, "weight": 50}]""");

  private final String title;
  private final double[] stencil;
  private final String fields;

  Chain(String title, double[] stencil, String fields) {
    this.title = title;
    this.stencil = stencil;
    this.fields = fields;
  }

  String title() {
    return title;
  }

  /** A noisy wave on a rising line. A longer series has more waves of the same length. */
  Instance generate(int n, long seed) {
    double[] series = new Synthetic(new Random(seed)).normal(n);
    Arrays.setAll(series, i -> series[i] + i / 500.0 + 2 * Math.sin(i / 80.0));
    int width = stencil.length;
    int rows = n - width + 1;
    Matrix differences =
        SparseMatrix.ofRows(
            n,
            IntStream.rangeClosed(0, rows).map(i -> i * width).toArray(),
            IntStream.range(0, rows * width).map(k -> k / width + k % width).toArray(),
            IntStream.range(0, rows * width).mapToDouble(k -> stencil[k % width]).toArray());
    return new Instance(fields, differences, series);
  }
}
