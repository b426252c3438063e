package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.function.spectral.LargestEigenvalue;
import dev.switchback.function.spectral.SpectralFunction;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.model.term.SpectralModel;
import dev.switchback.model.term.SymmetryCheck;
import java.util.List;

/** The steps that matrix functions are written in. A form holds a matrix row by row. */
public final class MatrixForms {
  private MatrixForms() {}

  /** The symmetric matrix whose upper triangle, row by row, the form holds. */
  public static LinearForm mirrored(LinearForm triangle, int n) {
    return triangle.select(
        triangle.workspace().ints((long) n * n, k -> Symmetric.place(n, k / n, k % n)));
  }

  /** A symmetric matrix of new variables. */
  public static LinearForm symmetricVariables(int n, Reformulation model) {
    return mirrored(model.variables(Symmetric.triangleSize(n)), n);
  }

  public static LinearForm trace(LinearForm matrix, int n) {
    return matrix.select(diagonal(matrix, n)).sum();
  }

  /** t·I, for a scalar t. */
  public static LinearForm timesIdentity(LinearForm scalar, int n) {
    return scalar
        .select(new int[n])
        .map(CompressedRows.selection(diagonal(scalar, n), n * n).transposed());
  }

  private static int[] diagonal(LinearForm any, int n) {
    return any.workspace().ints(n, i -> i * n + i);
  }

  /** [A B; Bᵀ C], for A of order m and C of order n. */
  public static LinearForm blocks(LinearForm a, LinearForm b, LinearForm c, int m, int n) {
    int order = m + n;
    int[] picks =
        a.workspace()
            .ints(
                (long) order * order,
                k -> {
                  int i = k / order;
                  int j = k % order;
                  if (i < m == j < m) {
                    return i < m ? i * m + j : m * order + (i - m) * n + j - m;
                  }
                  return m * m + Math.min(i, j) * n + Math.max(i, j) - m;
                });
    return LinearForm.stack(List.of(a, b, c)).select(picks);
  }

  /** A convex function of an affine matrix, which is a term of the model. */
  public static LinearForm spectral(
      SpectralFunction function, LinearForm matrix, SymmetryCheck check, Reformulation model) {
    ConvexPart part =
        new ScalarPart(
            (weight, at) -> {
              if (!function.homogeneous()) {
                at.domains().cover(matrix);
              }
              AffineRows rows = AffineRows.unscaled(matrix);
              VectorSource offsets = VectorSource.of(LossTerms.offsets(matrix, null));
              ModelTerm term = new SpectralModel(function, rows.source(), offsets, check);
              return PendingTerm.of(term, weight, rows.variables());
            });
    if (!function.homogeneous()) {
      model.noteChange();
      model.domains().add(matrix, check);
    }
    return model.of(part);
  }

  /** The affine matrix has no negative eigenvalue. Mirror descent takes that as a convex row. */
  public static void requireSemidefinite(
      LinearForm matrix, SymmetryCheck check, Reformulation model) {
    model.noteChange();
    if (!model.takesMatrixCones()) {
      SpectralFunction largest = new LargestEigenvalue(Symmetric.squareOrder(matrix.size()));
      model.requireAtMost(
          Reformulation.AUXILIARY, spectral(largest, matrix.times(-1), check.negated(), model), 0);
    } else {
      model.constraints().matrix(Reformulation.AUXILIARY, matrix, check);
    }
  }
}
