package dev.switchback.model.term;

import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Definiteness;
import dev.switchback.linalg.Matrix;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.model.data.VectorSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;

/** ½·xᵀPx + ⟨q,x⟩ + constant. Building refuses a P that is not symmetric and semidefinite. */
public record QuadraticForm(
    MatrixSource matrix, VectorSource coefficients, double constant, Origin origin)
    implements ModelTerm {

  /** P_ij and P_ji may differ by this share of √(P_ii·P_jj), which bounds them both. */
  private static final double ROUNDING = 1e-9;

  /** What is set aside for the factor of a sparse matrix, whose fill is not known yet. */
  private static final double SPARSE_FACTOR_BYTES = 8e7;

  /** The checks briefly hold a copy of P and its factor. */
  @Override
  public void estimate(MemoryEstimate estimate) {
    estimate.addRows(matrix);
    double square = (double) Double.BYTES * matrix.columns() * matrix.columns();
    estimate.add(
        matrix.memory().offHeapBytes() > 0
            ? Memory.of(square, square)
            : Memory.of(
                2.0 * matrix.memory().heapBytes() + Math.min(2 * square, SPARSE_FACTOR_BYTES), 0));
  }

  @Override
  public Term build(BuildContext context) {
    if (matrix.rows() != matrix.columns()) {
      throw origin.refuse(
          "P is %s × %s, but it must be square. Give a row for each variable."
              .formatted(matrix.rows(), matrix.columns()));
    }
    Matrix loaded = context.loader().matrix(matrix);
    requireSymmetry(loaded);
    Definiteness definiteness = Definiteness.of(loaded);
    if (definiteness != Definiteness.SEMIDEFINITE) {
      throw origin.refuse(
          definiteness == Definiteness.INDEFINITE
              ? "P has a negative eigenvalue, so the term is not convex. Check its signs; if rounding caused this, give more digits or add a little to the diagonal."
              : "P is too large and too widely coupled to be shown convex. Write it as a \"squared\" term whose A has 2·AᵀA = P.");
    }
    return new QuadraticTerm(loaded, coefficients.read(), constant);
  }

  private void requireSymmetry(Matrix loaded) {
    double[] roots = new double[loaded.rows()];
    Arrays.setAll(roots, i -> Math.sqrt(Math.abs(loaded.get(i, i))));
    for (int row = 0; row < roots.length; row++) {
      int i = row;
      loaded.forEachEntry(
          i,
          (j, value) -> {
            double mirrored = loaded.get(j, i);
            if (Math.abs(value - mirrored) > ROUNDING * roots[i] * roots[j]) {
              throw origin.refuse(
                  "P[%s][%s] is %s, but P[%s][%s] is %s. P must be symmetric: give both triangles, or use (P + Pᵀ)/2."
                      .formatted(i, j, Words.number(value), j, i, Words.number(mirrored)));
            }
          });
    }
  }
}
