package dev.switchback.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DenseKernelsTest {
  @ParameterizedTest
  @CsvSource({"1,1", "7,3", "20000,9", "900,130", "30,1100", "300,1030"})
  void productsMatchPlainLoopsOnAnyNumberOfThreads(int m, int n) {
    Random random = new Random(m);
    double[][] a = new double[m][];
    Arrays.setAll(a, i -> random.doubles(n, -1, 1).toArray());
    double[] x = random.doubles(n).toArray();
    double[] w = random.doubles(m, -0.1, 1).map(v -> Math.max(0, v)).toArray();
    double[] ax = Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, x)).toArray();
    double[] weighted = new double[n];
    double[] plain = new double[n];
    for (int i = 0; i < m; i++) {
      Vectors.addScaled(w[i] * ax[i], a[i], weighted);
      Vectors.addScaled(ax[i], a[i], plain);
    }
    try (DenseMatrix matrix = DenseMatrix.of(a);
        DenseMatrix transposed = DenseKernels.transpose(matrix)) {
      double[] r = new double[m];
      DenseKernels.multiply(matrix, x, r);
      assertClose(r, ax);
      double[] out = new double[m];
      DenseKernels.addTransposed(transposed, x, out);
      assertClose(out, ax);
      double[] fused = new double[n];
      DenseKernels.multiplyThenAddTransposed(
          matrix,
          x,
          r,
          (s, from, to) -> IntStream.range(from, to).forEach(i -> r[i] *= w[i]),
          fused);
      assertClose(fused, weighted);

      double[] sums = new double[n];
      double[] magnitudes = new double[n];
      DenseKernels.addTransposedWithMagnitudes(matrix, r, sums, magnitudes);
      assertClose(sums, weighted);
      assertClose(
          magnitudes,
          IntStream.range(0, n)
              .mapToDouble(
                  j -> IntStream.range(0, m).mapToDouble(i -> Math.abs(r[i] * a[i][j])).sum())
              .toArray());

      double[] gram = Vectors.filled(n * n, Double.NaN);
      DenseKernels.gram(matrix, null, gram, () -> false);
      assertClose(times(gram, x), plain);
      DenseKernels.gram(matrix, w, gram, () -> false);
      assertClose(times(gram, x), weighted);
      for (int step : new int[] {1, 40}) {
        int[] chosen = IntStream.iterate(n - 1, j -> j >= 0, j -> j - step).toArray();
        int k = chosen.length;
        double[] part = new double[(k + 1) / 2 * k];
        DenseKernels.gram(matrix, w, chosen, (k + 1) / 2, part, () -> false);
        assertClose(
            part,
            IntStream.range(0, part.length)
                .mapToDouble(p -> p % k < p / k ? 0 : gram[chosen[p % k] * n + chosen[p / k]])
                .toArray());
      }
      double[] alone = gram.clone();
      Shards.limitThreads(1);
      DenseKernels.gram(matrix, w, alone, () -> false);
      assertThat(Arrays.equals(alone, gram)).isTrue();
      assertThatThrownBy(() -> DenseKernels.gram(matrix, w, gram, () -> true))
          .isInstanceOf(CancellationException.class);
    } finally {
      Shards.limitThreads(0);
    }
  }

  private static double[] times(double[] lower, double[] x) {
    int n = x.length;
    double[] out = new double[n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        out[i] += lower[Math.min(i, j) * n + Math.max(i, j)] * x[j];
      }
    }
    return out;
  }

  private static void assertClose(double[] actual, double[] expected) {
    assertThat(Vectors.distance(actual, expected))
        .isLessThanOrEqualTo(1e-12 * Vectors.norm(expected));
  }
}
