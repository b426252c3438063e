package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.atoms.operator.MatrixProduct;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Origin;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;

/** An array under more labels than it has, with zeros for the new ones. */
public final class Reindex {
  public static final Builtin BUILTIN =
      new Builtin(
          "reindex(x, labels)",
          Convexity.AFFINE.word(),
          "The entries or rows under these labels, with 0 for each that `x` lacks. Each of its own must be among them",
          Reindex::apply);

  private Reindex() {}

  private static Operand apply(Call call) {
    Operand x = call.operand("x");
    Index wanted = call.get("labels").axis();
    if (x.axes().rank() == 0 || !x.axes().get(0).isLabelled()) {
      throw call.get("x").expected("an array with labelled rows");
    }
    Index own = x.axes().get(0);
    Origin.refuseLookUp(own);
    int[] found = Alignment.positions(own, wanted);
    int[] places =
        call.workspace()
            .ints(
                own.size(),
                i ->
                    found[i] >= 0
                        ? found[i]
                        : wanted.position(own.label(i), "place for the label"));
    if (own.repeatedLabel().isPresent()) {
      throw call.get("x").expected("an array with distinct labels");
    }
    DataCells spread =
        DataCells.sparse(
            call.workspace(),
            wanted.size(),
            own.size(),
            own.size(),
            () -> CompressedRows.selection(places, wanted.size()).transposed());
    Numbers matrix = new Numbers(Axes.of(wanted, own), spread);
    if (x.axes().rank() <= 2) {
      return call.apply(new MatrixProduct(matrix, x));
    }
    Operand flat =
        call.apply(
            new Rearrangement(x, new Gather(Axes.of(own, Index.of(x.axes().columns())), null)));
    return call.apply(
        new Rearrangement(
            call.apply(new MatrixProduct(matrix, flat)),
            new Gather(x.axes().with(0, wanted), null)));
  }
}
