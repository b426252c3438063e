package dev.switchback.method.interior.schur;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.Triplets;
import dev.switchback.method.level.Data;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mix of coefficient matrices takes other formulas, and all must give ⟨FA_kFᵀ, FA_lFᵀ⟩. */
class SchurComplementTest {
  @ParameterizedTest
  @CsvSource({
    "1, 3, dense",
    "6, 9, dense",
    "30, 40, entry",
    "12, 20, rankOne",
    "25, 30, rows",
    "9, 12, dense rankOne rows entry",
    "60, 30, entry entry entry entry entry entry entry entry entry rows entry entry entry rankOne dense"
  })
  void itEqualsThePlainSum(int n, int count, String kinds) {
    try (Data data = new Data(n)) {
      double[] f = data.normal(n * n);
      double[][] scaled = new double[count][];
      Triplets entries = new Triplets();
      double[] triangle = new double[Symmetric.triangleSize(n)];
      String[] kind = kinds.split(" ", -1);
      for (int k = 0; k < count; k++) {
        double[] a = matrix(n, kind[k % kind.length], data);
        scaled[k] = timesTransposed(n, f, timesTransposed(n, f, a));
        Symmetric.pack(n, a, triangle, 0);
        for (int p = 0; p < triangle.length; p++) {
          if (triangle[p] != 0) {
            entries.add(k, p, triangle[p]);
          }
        }
      }
      double[][] formed = new double[count][count];
      Allowance any = new Allowance(() -> false, (heap, offHeap) -> true);
      new SchurComplement(n, entries.toMatrix(count, triangle.length), any)
          .form(f, (k, l, value) -> formed[Math.max(k, l)][Math.min(k, l)] += value);

      for (int k = 0; k < count; k++) {
        for (int l = 0; l <= k; l++) {
          double size = Vectors.norm(scaled[k]) * Vectors.norm(scaled[l]);
          assertThat(formed[k][l])
              .isCloseTo(Vectors.dot(scaled[k], scaled[l]), within(1e-12 * size));
        }
      }
    }
  }

  private static double[] matrix(int n, String kind, Data data) {
    double[] a = new double[n * n];
    double[] v = data.normal(n);
    int row = data.random.nextInt(n);
    double sign = data.chance(0.5) ? 1 : -1;
    switch (kind) {
      case "dense" -> a = data.normal(n * n);
      case "rankOne" ->
          Arrays.setAll(a, p -> p / n == row || p % n == row ? 0 : sign * v[p / n] * v[p % n]);
      case "rows" -> System.arraycopy(v, 0, a, row * n, n);
      default -> a[data.random.nextInt(n * n)] = v[0];
    }
    return Symmetric.part(n, a, 0);
  }

  /** ABᵀ, by columns. */
  private static double[] timesTransposed(int n, double[] a, double[] b) {
    double[] product = new double[n * n];
    for (int p = 0; p < product.length; p++) {
      for (int k = 0; k < n; k++) {
        product[p] += a[k * n + p % n] * b[k * n + p / n];
      }
    }
    return product;
  }
}
