package dev.switchback.method.conic.form;

import dev.switchback.function.spectral.LargestEigenvalue;
import dev.switchback.function.spectral.LargestSingularValue;
import dev.switchback.function.spectral.NegativeLogDeterminant;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.verify.duality.PieceDual;
import java.util.function.Function;

/** A function of an affine matrix R, as a matrix inequality (Ben-Tal and Nemirovski, 2001). */
record SpectralForm(ConicBuilder builder, Summation sum, Piece piece, Shape.Spectral shape) {
  /** Adds it, and returns the way back from a conic point to the U of Fenchel's inequality. */
  Function<ConicPoint, PieceDual> add() {
    if (shape.function() instanceof LargestEigenvalue largest) {
      return eigenvalue(largest.order());
    }
    return shape.function() instanceof LargestSingularValue largest
        ? singularValue(largest.rows(), largest.columns())
        : logDeterminant(((NegativeLogDeterminant) shape.function()).order());
  }

  /** t·I − R ⪰ 0. */
  private Function<ConicPoint, PieceDual> eigenvalue(int n) {
    MatrixRows rows = bounded(n);
    rows.addSymmetric(-1, n, shape.matrix(), piece.over(), shape.offsets(), 0);
    return point -> PieceDual.of(rows.dual(point, 1, n, 0, n));
  }

  /** [t·I R; Rᵀ t·I] ⪰ 0. */
  private Function<ConicPoint, PieceDual> singularValue(int height, int width) {
    MatrixRows rows = bounded(height + width);
    rows.addCorner(height, shape.matrix(), piece.over(), shape.offsets());
    return point -> PieceDual.of(rows.dual(point, -2, height, height, width));
  }

  /** A matrix that starts as t·I, for a new variable t of the sum. */
  private MatrixRows bounded(int order) {
    int bound = builder.addVariables(1);
    sum.add(bound, piece.weight());
    MatrixRows rows = MatrixRows.add(builder, order);
    for (int i = 0; i < order; i++) {
      rows.add(i, i, bound, 1);
    }
    return rows;
  }

  private Function<ConicPoint, PieceDual> logDeterminant(int n) {
    boolean barrier = builder.takesBarriers && sum.isObjective();
    MatrixRows rows = MatrixRows.add(builder, barrier ? n : 2 * n);
    rows.addSymmetric(1, n, shape.matrix(), piece.over(), shape.offsets(), 0);
    if (barrier) {
      builder.barriers.put(rows.first(), piece.weight());
    } else {
      addLogarithms(rows, n);
    }
    return point -> PieceDual.of(rows.dual(point, -1, n, 0, n));
  }

  /** [R L; Lᵀ diag(L)] ⪰ 0 for a lower triangular L, so that log det R ≥ Σ log L_jj ≥ Σ t_j. */
  private void addLogarithms(MatrixRows rows, int n) {
    int logs = builder.addVariables(n);
    int cones = builder.addCones(n, Cone.EXPONENTIAL);
    for (int j = 0; j < n; j++) {
      int diagonal = builder.addVariables(n - j);
      for (int i = j; i < n; i++) {
        rows.add(i, n + j, diagonal + i - j, 1);
      }
      rows.add(n + j, n + j, diagonal, 1);
      builder.add(cones + 3 * j, diagonal, 1);
      builder.addConstant(cones + 3 * j + 1, 1);
      builder.add(cones + 3 * j + 2, logs + j, 1);
      sum.add(logs + j, -piece.weight());
    }
  }
}
