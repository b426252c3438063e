package dev.switchback.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import dev.switchback.Internal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.bytedeco.javacpp.DoublePointer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Preparation of dense data, on ND4J. Arrays hold matrices row by row. */
@Internal
public final class DataAlgebra {
  /** Rows go through ND4J in blocks of about this many entries, so no second copy is held. */
  private static final int BLOCK_ENTRIES = 1 << 18;

  private DataAlgebra() {}

  /** Each column's mean, and the root of its mean squared deviation. */
  public record Moments(double[] means, double[] deviations) {}

  /** The product of a rows × inner matrix and an inner × columns one. */
  public static double[] product(double[] a, double[] b, int rows, int inner, int columns) {
    NativeAlgebra.load();
    // By columns, which is how ND4J's product comes, BᵀAᵀ is AB by rows.
    try (INDArray left = byColumns(b, columns, inner);
        INDArray right = byColumns(a, inner, rows);
        INDArray product = Nd4j.create(DataType.DOUBLE, new long[] {columns, rows}, 'f')) {
      Nd4j.gemm(left, right, product, false, false, 1, 0);
      return read(product);
    }
  }

  /** Two passes, so that a large mean does not cancel the deviations. */
  public static Moments moments(Matrix matrix) {
    int n = matrix.columns();
    double[] means = means(matrix);
    double[] squares = new double[n];
    forEachBlock(
        matrix,
        means,
        block -> {
          try (INDArray sums = block.muli(block).sum(1)) {
            Vectors.addScaled(1.0 / matrix.rows(), read(sums), squares);
          }
        });
    return new Moments(means, Arrays.stream(squares).map(Math::sqrt).toArray());
  }

  /** Σ (a_i − mean)(a_i − mean)ᵀ / divisor, exactly symmetric. */
  public static double[] covariance(Matrix matrix, double divisor) {
    NativeAlgebra.load();
    int n = matrix.columns();
    try (INDArray sum = Nd4j.create(DataType.DOUBLE, new long[] {n, n}, 'f')) {
      forEachBlock(
          matrix,
          means(matrix),
          block -> Nd4j.gemm(block, block, sum, false, true, 1 / divisor, 1));
      double[] covariance = read(sum);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
          covariance[i * n + j] = covariance[j * n + i];
        }
      }
      return covariance;
    }
  }

  /** V·√Λ·Vᵀ for a symmetric V·Λ·Vᵀ, with eigenvalues below 0 taken as 0. Empty if it fails. */
  public static Optional<double[]> squareRoot(double[] symmetric, int n) {
    return mapEigenvalues(symmetric, n, value -> Math.sqrt(Math.max(0, value)))
        .map(Mapped::entries);
  }

  /** V·f(Λ)·Vᵀ, and the least of Λ. */
  public record Mapped(double[] entries, double leastEigenvalue) {}

  /** A function of a symmetric V·Λ·Vᵀ. Empty if the decomposition fails. */
  public static Optional<Mapped> mapEigenvalues(
      double[] symmetric, int n, DoubleUnaryOperator function) {
    NativeAlgebra.load();
    double[] vectors = symmetric.clone();
    double[] values = new double[n];
    if (LAPACKE_dsyevd(LAPACK_COL_MAJOR, (byte) 'V', (byte) 'U', n, vectors, n, values) != 0) {
      return Optional.empty();
    }
    double[] mapped = Arrays.stream(values).map(function).toArray();
    double[] scaled = new double[n * n];
    Arrays.setAll(scaled, k -> vectors[k % n * n + k / n] * mapped[k % n]);
    return Optional.of(new Mapped(product(scaled, vectors, n, n, n), values[0]));
  }

  /** Summed from the first row on, so that the mean of a constant column is exact. */
  private static double[] means(Matrix matrix) {
    double[] first = new double[matrix.columns()];
    matrix.copyRow(0, first);
    double[] means = first.clone();
    forEachBlock(
        matrix,
        first,
        block -> {
          try (INDArray sums = block.sum(1)) {
            Vectors.addScaled(1.0 / matrix.rows(), read(sums), means);
          }
        });
    return means;
  }

  /** Each block holds some rows less the center, one in each of its columns. */
  private static void forEachBlock(Matrix matrix, double[] center, Consumer<INDArray> action) {
    NativeAlgebra.load();
    int n = matrix.columns();
    int step = Math.max(1, BLOCK_ENTRIES / n);
    double[] row = new double[n];
    for (int from = 0; from < matrix.rows(); from += step) {
      int count = Math.min(step, matrix.rows() - from);
      double[] entries = new double[count * n];
      for (int i = 0; i < count; i++) {
        matrix.copyRow(from + i, row);
        Vectors.addScaled(-1, center, row);
        System.arraycopy(row, 0, entries, i * n, n);
      }
      try (INDArray block = byColumns(entries, n, count)) {
        action.accept(block);
      }
    }
  }

  private static INDArray byColumns(double[] entries, int rows, int columns) {
    INDArray array = Nd4j.createUninitialized(DataType.DOUBLE, new long[] {rows, columns}, 'f');
    doubles(array).put(entries, 0, entries.length);
    return array;
  }

  private static double[] read(INDArray array) {
    double[] entries = new double[Math.toIntExact(array.length())];
    doubles(array).get(entries);
    return entries;
  }

  private static DoublePointer doubles(INDArray array) {
    return new DoublePointer(array.data().addressPointer());
  }
}
