package dev.switchback.problem;

import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Definiteness;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds ½·xᵀPx + ⟨q,x⟩ + constant, once P is shown to be symmetric and positive semidefinite. */
final class Quadratic {
  static final Field<MatrixSource> P =
      Field.required(
          "P",
          MatrixKind.MATRIX,
          "A symmetric, positive semidefinite matrix, with both triangles.");
  static final Field<Datasets.ColumnSource> Q =
      Field.optional(
          "q", VectorKind.perVariable(Range.ANY), "A coefficient for each variable. Default 0.");

  /** P_ij and P_ji may differ by this share of √(P_ii·P_jj), which bounds them both. */
  private static final double ROUNDING = 1e-9;

  /** The most that the factor of a sparse matrix may take. */
  private static final double SPARSE_FACTOR_BYTES = 8e7;

  private Quadratic() {}

  /** What the checks take for a moment: a copy and its factor. */
  static Memory checkMemory(MatrixSource matrix) {
    double square = (double) Double.BYTES * matrix.columns() * matrix.columns();
    return matrix.memory().offHeapBytes() > 0
        ? Memory.of(square, square)
        : Memory.of(
            2.0 * matrix.memory().heapBytes() + Math.min(2 * square, SPARSE_FACTOR_BYTES), 0);
  }

  static Term build(Parts parts) {
    Node node = parts.values().at(P);
    Matrix matrix = parts.matrix(P);
    if (matrix.rows() != matrix.columns()) {
      throw parts.refuse(
          node,
          "P is %s × %s, but it must be square. Give a row for each variable."
              .formatted(matrix.rows(), matrix.columns()));
    }
    requireSymmetry(parts, matrix);
    Definiteness definiteness = Definiteness.of(matrix);
    if (definiteness != Definiteness.SEMIDEFINITE) {
      throw parts.refuse(
          node,
          definiteness == Definiteness.INDEFINITE
              ? "P has a negative eigenvalue, so the term is not convex. Check its signs; if rounding caused this, give more digits or add a little to the diagonal."
              : "P is too large and too widely coupled to be shown convex. Write it as a \"squared\" term whose A has 2·AᵀA = P.");
    }
    return new QuadraticTerm(matrix, parts.vector(Q, 0), parts.get(TermTypes.CONSTANT, 0.0));
  }

  private static void requireSymmetry(Parts parts, Matrix matrix) {
    int n = matrix.rows();
    double[] roots = Arrays.stream(diagonal(matrix)).map(d -> Math.sqrt(Math.abs(d))).toArray();
    Matrix transposed = matrix instanceof DenseMatrix ? null : transpose(matrix);
    double[] column = new double[n];
    for (int row = 0; row < n; row++) {
      int i = row;
      if (transposed == null) {
        Arrays.setAll(column, j -> ((DenseMatrix) matrix).get(j, i));
      } else {
        matrix.forEachEntry(i, (j, value) -> column[j] = 0);
        transposed.addRow(i, 1, column);
      }
      matrix.forEachEntry(
          i,
          (j, value) -> {
            if (Math.abs(value - column[j]) > ROUNDING * roots[i] * roots[j]) {
              throw parts.refuse(
                  parts.values().at(P),
                  "P[%s][%s] is %s, but P[%s][%s] is %s. P must be symmetric: give both triangles, or use (P + Pᵀ)/2."
                      .formatted(i, j, Words.number(value), j, i, Words.number(column[j])));
            }
          });
    }
  }

  private static double[] diagonal(Matrix matrix) {
    double[] diagonal = new double[matrix.rows()];
    IntStream.range(0, diagonal.length)
        .forEach(i -> matrix.forEachEntry(i, (j, value) -> diagonal[i] += i == j ? value : 0));
    return diagonal;
  }

  private static Matrix transpose(Matrix matrix) {
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    int n = matrix.rows();
    IntStream.range(0, n)
        .forEach(
            i ->
                matrix.forEachEntry(
                    i,
                    (j, value) -> {
                      rows.add(j);
                      columns.add(i);
                      values.add(value);
                    }));
    return SparseMatrix.ofTriplets(
        n, n, rows.build().toArray(), columns.build().toArray(), values.build().toArray());
  }
}
