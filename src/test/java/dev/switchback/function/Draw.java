package dev.switchback.function;

import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded vectors, matrices and domains. It closes the matrices that it made. */
public final class Draw implements AutoCloseable {
  public final SplittableRandom random;
  private final List<Matrix> opened = new ArrayList<>();

  public Draw(long seed) {
    random = new SplittableRandom(seed);
  }

  public double[] normal(int length, double deviation) {
    return DoubleStream.generate(() -> deviation * random.nextGaussian()).limit(length).toArray();
  }

  public double[][] normalRows(int rows, int columns) {
    return Stream.generate(() -> normal(columns, 1)).limit(rows).toArray(double[][]::new);
  }

  /** 10^u, for u uniform within so many decades of 0. */
  public double decades(double most) {
    return Math.pow(10, random.nextDouble(-most, most));
  }

  /** Positive numbers, each but the first replaced by 0 with the given chance. */
  public double[] positive(int length, double decades, double zeros) {
    return IntStream.range(0, length)
        .mapToDouble(j -> j > 0 && random.nextDouble() < zeros ? 0 : decades(decades))
        .toArray();
  }

  public Matrix dense(double[][] rows) {
    Matrix matrix = DenseMatrix.of(rows);
    opened.add(matrix);
    return matrix;
  }

  /** The rows, stored densely or sparsely. */
  public Matrix matrix(double[][] rows) {
    if (random.nextBoolean()) {
      return dense(rows);
    }
    int n = rows[0].length;
    return SparseMatrix.ofTriplets(
        rows.length,
        n,
        IntStream.range(0, rows.length * n).map(k -> k / n).toArray(),
        IntStream.range(0, rows.length * n).map(k -> k % n).toArray(),
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray());
  }

  /** The kinds of domain. */
  public enum Shape {
    FREE,
    HALF_OPEN,
    BOX,
    BALL,
    SIMPLEX,
    L1_BALL
  }

  public Domain domain(Shape shape, int n) {
    double[] lower = normal(n, 0.5);
    double[] upper = Arrays.stream(lower).map(bound -> bound + decades(0.4)).toArray();
    return switch (shape) {
      case FREE -> Box.free(n);
      case HALF_OPEN -> new Box(lower, Vectors.filled(n, Double.POSITIVE_INFINITY));
      case BOX -> new Box(lower, upper);
      case BALL -> new Ball(random.nextBoolean() ? lower : new double[n], decades(0.3));
      case SIMPLEX -> new Simplex(n, decades(0.3));
      case L1_BALL -> new L1Ball(n, decades(0.3));
    };
  }

  /** A point of the domain, often on its edge. */
  public double[] point(Domain domain) {
    double[] x = normal(domain.dimension(), decades(0.7));
    domain.project(x);
    return x;
  }

  /** Σ weights_j·loss(x_j), written as users write a ridge or an ℓ1 term. */
  public static Term penalty(Loss loss, double[] weights) {
    int n = weights.length;
    LossRows rows = new LossRows(SparseMatrix.identity(n), new double[n], loss);
    return new RowTerm(rows, Reduction.SUM, weights);
  }

  @Override
  public void close() {
    opened.forEach(Matrix::close);
  }
}
