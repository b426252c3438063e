package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.HiddenLabels;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.linalg.LinearSystem;

/** Inverses and solutions of square systems of data. */
public final class LinearSystems {
  public static final Builtin INV =
      Builtin.data(
          "inv(A)",
          "The inverse of a square matrix, as for standard errors",
          LinearSystems::inverse);

  public static final Builtin SOLVE =
      Builtin.data(
          "solve(A, b)",
          "The x with `A @ x == b`, for a square A and a vector or a matrix b",
          LinearSystems::solve);

  private LinearSystems() {}

  private static Numbers square(Call call) {
    Numbers matrix = call.get("A").numbers();
    if (matrix.axes().rank() != 2 || matrix.axes().rows() != matrix.axes().columns()) {
      throw call.get("A").expected("a square matrix");
    }
    return matrix;
  }

  private static Value inverse(Call call) {
    Numbers matrix = square(call);
    Axes own = matrix.axes();
    int n = own.rows();
    Numbers identity = Numbers.generate(call.workspace(), own, k -> k / n == k % n ? 1 : 0);
    return solution(call, matrix, identity, Axes.of(own.get(1), own.get(0)));
  }

  private static Value solve(Call call) {
    Numbers matrix = square(call);
    Numbers right = call.get("b").numbers();
    Axes own = right.axes();
    if (own.rank() == 0 || own.rank() > 2) {
      throw call.get("b").expected("a vector or a matrix");
    } else if (!matrix.axes().get(0).isLabelled()) {
      HiddenLabels.checkSquare(matrix.axes(), own.get(0));
    }
    int[] order = Alignment.of(matrix.axes().get(0), own.get(0)).order();
    return solution(
        call,
        matrix,
        right.with(own, right.cells().take(order, null)),
        own.with(0, matrix.axes().get(1)));
  }

  private static Numbers solution(Call call, Numbers matrix, Numbers right, Axes axes) {
    Workspace workspace = call.workspace();
    int n = axes.rows();
    double work = (double) n * n * (n + 100.0 * axes.columns());
    workspace.planProduct(work);
    return Numbers.of(
        workspace,
        axes,
        () -> {
          // LAPACK copies the matrix, its factors and both sides, and refines each column in turn.
          workspace.reserve(4.0 * Double.BYTES * n * (n + axes.columns()));
          workspace.compute(work);
          return LinearSystem.solve(
                  Canonicalizer.finite(matrix).values(), Canonicalizer.finite(right).values(), n)
              .orElseThrow(
                  () ->
                      fault(
                          call.span(),
                          "%s needs a matrix with an inverse, but this one is singular, or too nearly so for double precision. Leave out a column that the others give, or add a little to the diagonal.",
                          call.span()));
        });
  }
}
