package dev.switchback.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.linalg.Definiteness;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SquareRootTest {
  private static SparseMatrix sparse(double[][] p) {
    int n = p.length;
    int[] at = IntStream.range(0, n * n).filter(k -> p[k / n][k % n] != 0).toArray();
    return SparseMatrix.ofTriplets(
        n,
        n,
        Arrays.stream(at).map(k -> k / n).toArray(),
        Arrays.stream(at).map(k -> k % n).toArray(),
        Arrays.stream(at).mapToDouble(k -> p[k / n][k % n]).toArray());
  }

  /** A sum of outer products with columns of very different scales, or a Gaussian kernel. */
  private static double[][] semidefinite(int n, int rank, int kind, Random random) {
    double[][] p = new double[n][n];
    double[] scales = random.doubles(n, -4, 4).map(e -> Math.pow(10, e)).toArray();
    for (int r = 0; r < rank; r++) {
      double[] v = new double[n];
      Arrays.setAll(v, j -> kind == 0 || random.nextInt(n) < 3 ? random.nextGaussian() : 0);
      for (int k = 0; k < n * n; k++) {
        int i = k / n;
        int j = k % n;
        double term = kind == 2 ? Math.exp(-(i - j) * (i - j) / 50.0) : v[i] * v[j];
        p[i][j] += term * (scales[i] * scales[j]);
      }
    }
    return p;
  }

  @Test
  void theFactorReproducesSingularMatricesAndHasPreimages() {
    for (int seed = 0; seed < 45; seed++) {
      Random random = new Random(seed);
      int n = 1 + random.nextInt(60);
      int rank = seed < 3 ? 0 : random.nextInt(3 * n / 2 + 1);
      double[][] p = semidefinite(n, rank, seed % 3, random);
      for (Matrix matrix : List.of(DenseMatrix.of(p), sparse(p))) {
        try (matrix;
            SquareRoot root = SquareRoot.of(matrix, () -> false)) {
          assertThat(Definiteness.of(matrix)).isEqualTo(Definiteness.SEMIDEFINITE);
          Matrix f = root.factor();
          assertThat(f).hasSameClassAs(matrix);
          assertThat(largestError(p, f)).as("seed %s", seed).isLessThan(1e-11);
          if (matrix instanceof DenseMatrix && seed % 3 == 0) {
            assertThat(f.rows()).isEqualTo(Math.min(n, rank));
          }
          double[] u = new double[f.rows()];
          double[] image = new double[f.rows()];
          f.multiply(random.doubles(n).toArray(), u);
          f.multiply(root.preimage(u, random.doubles(n).toArray()), image);
          assertThat(Vectors.distance(image, u)).isLessThanOrEqualTo(1e-9 * Vectors.norm(u));
        }
      }
    }
  }

  /** The largest |P − FᵀF|_ij / √(P_ii·P_jj). */
  private static double largestError(double[][] p, Matrix f) {
    int n = p.length;
    double[][] rest = Arrays.stream(p).map(double[]::clone).toArray(double[][]::new);
    double[] row = new double[n];
    for (int r = 0; r < f.rows(); r++) {
      f.copyRow(r, row);
      IntStream.range(0, n).forEach(i -> Vectors.addScaled(-row[i], row, rest[i]));
    }
    return IntStream.range(0, n * n)
        .filter(k -> rest[k / n][k % n] != 0)
        .mapToDouble(
            k -> Math.abs(rest[k / n][k % n]) / Math.sqrt(p[k / n][k / n] * p[k % n][k % n]))
        .max()
        .orElse(0);
  }

  @Test
  void aPreimageKeepsTheVariablesThatTheMatrixIgnores() {
    try (SquareRoot root = SquareRoot.of(sparse(new double[][] {{0, 0}, {0, 4}}), () -> false)) {
      assertThat(root.preimage(new double[] {6}, new double[] {7, 8})).containsExactly(7, 3);
    }
  }
}
