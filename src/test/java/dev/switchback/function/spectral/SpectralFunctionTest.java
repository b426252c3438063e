package dev.switchback.function.spectral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Lanczos;
import dev.switchback.linalg.spectral.Lapack;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.level.Data;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SpectralFunctionTest {
  private static final int N = 4;

  private static double[] definite(Data data) {
    double[] square = new double[N * N];
    Lapack.gram(false, N, 2 * N, data.normal(2 * N * N), square);
    Symmetric.mirror(N, square);
    return square;
  }

  /** Fenchel's inequality holds at any multiplier, and with equality at a subgradient. */
  @Test
  void minorantsLieBelowAndTouch() {
    for (int seed = 0; seed < 40; seed++) {
      try (Data data = new Data(seed)) {
        for (SpectralFunction function :
            List.of(
                new LargestEigenvalue(N),
                new LargestSingularValue(2, 8),
                new LargestSingularValue(8, 2),
                new NegativeLogDeterminant(N))) {
          double weight = data.decades(3);
          double[] r = definite(data);
          double[] u = new double[r.length];
          double value = weight * function.evaluate(r, u);
          Vectors.scale(weight, u);
          double constant = function.minorant(u, weight);
          assertThat(Vectors.dot(u, r) + constant).isCloseTo(value, within(1e-10 * weight));

          Vectors.addScaled(weight * data.decades(3), data.normal(u.length), u);
          constant = function.minorant(u, weight);
          assertThat(Vectors.dot(u, r) + constant).isLessThanOrEqualTo(value + 1e-12 * weight);
        }
      }
    }
  }

  /** A path's adjacency matrix has 2·cos(π/(n + 1)), with the next eigenvalues close behind. */
  @Test
  void theLargestEigenvalueOfALargeMatrix() {
    int n = 220;
    double[] path = new double[n * n];
    Arrays.setAll(path, p -> Math.abs(p / n - p % n) == 1 ? 1 : 0);
    double[] ones = Vectors.filled(n * n, 1);

    assertThat(Lanczos.largest(n, path).values()[0])
        .isCloseTo(2 * Math.cos(Math.PI / (n + 1)), within(1e-13));
    assertThat(Lanczos.largest(n, ones).values()[0]).isCloseTo(n, within(1e-11));
    assertThat(Lanczos.largest(n, new double[n * n]).values()[0]).isCloseTo(0, within(0.0));
  }

  @Test
  void anEigenvectorThatLanczosCannotSeeIsStillFound() {
    int n = 200;
    double[] start = new SplittableRandom(n).doubles(n, -1, 1).toArray();
    double[] hidden = new double[n];
    hidden[0] = start[1];
    hidden[1] = -start[0];
    double[] matrix = new double[n * n];
    Symmetric.outer(hidden, hidden, matrix);
    for (int i = 0; i < n; i++) {
      matrix[i * n + i] += 1;
    }

    assertThat(Lanczos.largest(n, matrix).values()[0])
        .isCloseTo(1 + Vectors.dot(hidden, hidden), within(1e-13));
  }
}
