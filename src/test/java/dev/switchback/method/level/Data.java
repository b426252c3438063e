package dev.switchback.method.level;

import dev.switchback.Synthetic;
import dev.switchback.function.Loss;
import dev.switchback.function.LossRows;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded data and short ways to build terms from it. Closes the matrices that it made. */
public final class Data implements AutoCloseable {
  public static final double INF = Double.POSITIVE_INFINITY;

  public final Random random;
  private final List<Matrix> opened = new ArrayList<>();

  public Data(long seed) {
    // Neighbouring seeds would begin alike.
    random = new Random(seed * 0x9E3779B97F4A7C15L + 1);
  }

  public double[] normal(int length) {
    return new Synthetic(random).normal(length);
  }

  public double[][] normal(int rows, int columns) {
    return new Synthetic(random).normal(rows, columns);
  }

  /** 10^u, for u uniform within so many decades of 0. */
  public double decades(double most) {
    return Math.pow(10, most * (2 * random.nextDouble() - 1));
  }

  public boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  public Matrix matrix(double[]... rows) {
    Matrix matrix = DenseMatrix.of(rows);
    opened.add(matrix);
    return matrix;
  }

  public Term rows(double[][] a, double[] b, Loss loss, Reduction reduction) {
    return new RowTerm(new LossRows(matrix(a), b, loss), reduction, null);
  }

  public LinearConstraint linear(double[][] a, double[] atLeast, double[] atMost) {
    return new LinearConstraint("rows", matrix(a), Selection.all(a[0].length), atLeast, atMost);
  }

  /** weight·Σ loss(x_j). */
  public static Term penalty(int n, Loss loss, double weight) {
    LossRows rows = new LossRows(SparseMatrix.identity(n), new double[n], loss);
    return new PlacedTerm(new RowTerm(rows, Reduction.SUM, null), weight, Selection.all(n));
  }

  public static Term sum(Term... terms) {
    return new SumTerm(List.of(terms));
  }

  public static double[] times(double[][] a, double[] x) {
    return Synthetic.times(a, x);
  }

  /** BᵀB. */
  public static double[][] gram(double[][] b) {
    double[][] gram = new double[b[0].length][b[0].length];
    for (double[] row : b) {
      for (int j = 0; j < row.length; j++) {
        Vectors.addScaled(row[j], row, gram[j]);
      }
    }
    return gram;
  }

  @Override
  public void close() {
    opened.forEach(Matrix::close);
  }
}
