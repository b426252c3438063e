package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.atoms.operator.MatrixProduct;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Origin;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.keys.TextOrder;
import java.util.List;

/** (a ∗ b)_k = Σ a_i·b_(k − i), in full. One of the two must be data. */
public final class Convolve {
  public static final Builtin BUILTIN =
      new Builtin(
          "convolve(a, b)",
          Convexity.AFFINE.word(),
          "The full convolution of two vectors, of length m + n − 1, where one of them is data",
          Convolve::apply);

  private Convolve() {}

  private static Operand apply(Call call) {
    for (String name : List.of("a", "b")) {
      if (call.operand(name).axes().rank() != 1) {
        throw call.get(name).expected("a vector");
      }
      TextOrder.refuseSorted(call.operand(name).axes().get(0));
      Origin.refuseAsNeighbours(call.operand(name).axes().get(0));
    }
    boolean first = call.operand("a") instanceof Numbers;
    Numbers kernel = call.get(first ? "a" : "b").numbers();
    Operand x = call.operand(first ? "b" : "a");
    int n = x.axes().rows();
    int rows = Workspace.length((long) kernel.axes().rows() + n - 1);
    DataCells band =
        DataCells.sparse(
            call.workspace(),
            rows,
            n,
            (double) kernel.axes().rows() * n,
            () -> toeplitz(kernel.values(), rows, n));
    return call.apply(
        new MatrixProduct(new Numbers(Axes.of(Index.of(rows), x.axes().get(0)), band), x));
  }

  private static CompressedRows toeplitz(double[] kernel, int rows, int columns) {
    CompressedRowsBuilder band =
        new CompressedRowsBuilder(rows, columns, (long) kernel.length * columns);
    for (int i = 0; i < rows; i++) {
      for (int j = Math.max(0, i - kernel.length + 1); j <= Math.min(i, columns - 1); j++) {
        band.add(j, kernel[i - j]);
      }
      band.endRow();
    }
    return band.build();
  }
}
