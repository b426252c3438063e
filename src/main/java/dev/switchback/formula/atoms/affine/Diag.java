package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.atoms.operator.DiagonalMatrix;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;

/** A matrix's diagonal, or the diagonal matrix of a vector. */
public final class Diag {
  public static final Builtin BUILTIN =
      new Builtin(
          "diag(x)",
          Convexity.AFFINE.word(),
          "A square matrix's diagonal, or the diagonal matrix of a vector",
          call ->
              call.operand("x").axes().rank() == 1
                  ? call.apply(new DiagonalMatrix(call.operand("x")))
                  : diagonal(call));

  public static final Builtin TRACE =
      Builtin.atom(
          "trace(x)",
          Convexity.AFFINE,
          "The sum of a square matrix's diagonal",
          call -> new Total(call, diagonal(call), false));

  private Diag() {}

  private static Operand diagonal(Call call) {
    Operand x = call.operand("x");
    int n = x.axes().rows();
    if (x.axes().rank() != 2 || x.axes().columns() != n) {
      throw call.get("x").expected("a square matrix");
    }
    Index rows = x.axes().get(0);
    int[] order =
        Alignment.related(rows, x.axes().get(1))
            ? Alignment.of(rows, x.axes().get(1)).order()
            : null;
    return call.apply(
        new Rearrangement(
            x, new Gather(Axes.of(rows), i -> i * n + (order == null ? i : order[i]))));
  }
}
