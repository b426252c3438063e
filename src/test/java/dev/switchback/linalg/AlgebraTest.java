package dev.switchback.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.switchback.Synthetic;
import dev.switchback.linalg.blas.NativeBufferPool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each product and factorisation against plain loops. */
class AlgebraTest {
  private final Synthetic draw = new Synthetic(new Random(1));

  private static void assertClose(double[] actual, double[] expected) {
    assertThat(actual).hasSameSizeAs(expected);
    assertThat(Vectors.distance(actual, expected)).isLessThan(1e-11 * (1 + Vectors.norm(expected)));
  }

  private double[] thinned(int length, double fill) {
    return Arrays.stream(draw.normal(length))
        .map(v -> draw.random().nextDouble() < fill ? v : 0)
        .toArray();
  }

  /** Every entry is given as two halves, and backwards. */
  private static Matrix sparse(double[][] a) {
    int n = a[0].length;
    int size = a.length * n;
    int[] at =
        IntStream.range(0, 2 * size)
            .map(k -> size - 1 - k % size)
            .filter(k -> a[k / n][k % n] != 0)
            .toArray();
    return SparseMatrix.ofTriplets(
        a.length,
        n,
        Arrays.stream(at).map(k -> k / n).toArray(),
        Arrays.stream(at).map(k -> k % n).toArray(),
        Arrays.stream(at).mapToDouble(k -> a[k / n][k % n] / 2).toArray());
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "7, 3, 1", "9000, 5, 0.9", "3, 1500, 0.5", "600, 40, 0.05"})
  void products(int rows, int n, double fill) {
    double[][] a = new double[rows][];
    Arrays.setAll(a, i -> thinned(n, fill));
    double[] x = draw.normal(n);
    double[] u = thinned(rows, fill);
    double[] images = new double[rows];
    double[] sums = new double[n];
    double[] gram = new double[n * n];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < n; j++) {
        images[i] += a[i][j] * x[j];
        sums[j] += u[i] * a[i][j];
        for (int k = 0; k < n; k++) {
          gram[j * n + k] += Math.abs(u[i]) * a[i][j] * a[i][k];
        }
      }
    }
    for (Matrix each : List.of(DenseMatrix.of(a), sparse(a))) {
      try (Matrix matrix = each;
          Matrix last = matrix.select(new int[] {rows - 1, 0})) {
        double[] out = new double[rows];
        matrix.multiply(x, out);
        assertClose(out, images);
        assertClose(
            new double[] {last.rowDot(0, x), last.rowDot(1, x)},
            new double[] {images[rows - 1], images[0]});
        out = new double[n];
        matrix.addTransposed(0, rows / 2, u, out);
        matrix.addTransposed(rows / 2, rows, u, out);
        assertClose(out, sums);
        out = new double[n];
        matrix.addRow(0, 2, x, out);
        assertClose(out, IntStream.range(0, n).mapToDouble(j -> 2 * a[0][j] * x[j]).toArray());
        assertClose(Gram.of(matrix, Arrays.stream(u).map(Math::abs).toArray()), gram);
      }
    }
  }

  @Test
  void aSelectionTakesOverAnOldOneAndLeavesNothingOpen() {
    long before = NativeBufferPool.takenBytes();
    try (Matrix matrix = DenseMatrix.of(new double[][] {{1}, {2}, {3}})) {
      Matrix chosen = matrix.select(new int[] {0, 1});
      for (int[] rows : new int[][] {{2}, {1, 2, 0}, {2, 1}}) {
        chosen = matrix.select(rows, chosen);
        double[] out = new double[chosen.rows()];
        chosen.multiply(new double[] {1}, out);
        assertClose(out, Arrays.stream(rows).mapToDouble(i -> i + 1).toArray());
      }
      chosen.close();
    }
    assertThat(NativeBufferPool.takenBytes()).isLessThanOrEqualTo(before);
  }

  @Test
  void aMatrixIsZeroWhateverItsMemoryHeldBefore() {
    for (int rows : new int[] {300, 300, 280}) {
      try (DenseMatrix matrix = DenseMatrix.zeros(rows, 100)) {
        double[] sums = new double[rows];
        matrix.multiply(Vectors.filled(100, 1), sums);
        assertThat(sums).containsOnly(0);
        IntStream.range(0, rows).forEach(i -> matrix.setRow(i, Vectors.filled(100, 7)));
      }
    }
  }

  @Test
  void aClosedMatrixRefusesAProduct() {
    DenseMatrix matrix = DenseMatrix.zeros(2, 2);
    matrix.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> matrix.multiply(new double[2], new double[2]));
  }

  @Test
  void choleskySolvesASystemAndRefusesAnIndefiniteOne() {
    Cholesky factor = Cholesky.of(new double[] {4, 2, 2, 10}, 2).orElseThrow();
    double[] v = {8, 22};
    factor.solve(v);
    factor.solveTransposed(v);
    assertClose(v, new double[] {1, 2});
    factor.multiplyTransposed(v);
    assertClose(v, new double[] {4, 6});
    assertThat(Cholesky.of(new double[] {1, 2, 2, 1}, 2)).isEmpty();
  }

  /** After any additions and removals, the factors find the weights of a sum of the columns. */
  @Test
  void updatedFactorsFollowTheirColumns() {
    int n = 12;
    UpdatedQr factors = new UpdatedQr();
    List<double[]> columns = new ArrayList<>();
    double[] inside = new double[n];
    double[] outside = new double[n];
    for (int change = 0; change < 500; change++) {
      if (draw.random().nextInt(n - 1) < columns.size()) {
        int index = draw.random().nextInt(columns.size());
        columns.remove(index);
        factors.remove(index);
      } else {
        columns.add(draw.normal(n));
        factors.append(
            inside, outside, factors.split(columns.get(columns.size() - 1), inside, outside));
      }
      double[] weights = draw.normal(columns.size());
      double[] sum = new double[n];
      for (int k = 0; k < weights.length; k++) {
        Vectors.addScaled(weights[k], columns.get(k), sum);
      }
      assertThat(factors.split(sum, inside, outside)).isLessThan(1e-11);
      factors.solve(inside);
      assertClose(Arrays.copyOf(inside, weights.length), weights);
    }
  }
}
