package dev.switchback.formula.atoms.affine;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import java.util.Arrays;
import java.util.List;

/** The same entries, row by row, in another shape. */
public final class Reshape {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "reshape(x, shape)",
          Convexity.AFFINE,
          "The entries, row by row, in the shape `n` or `[m, n]`; one length may be -1",
          Reshape::atom);

  public static final Builtin VALUES =
      Builtin.atom(
          "values(x)",
          Convexity.AFFINE,
          "The same array without labels, so that it meets others by position",
          call -> {
            Operand x = call.operand("x");
            List<Index> plain = x.axes().indices().stream().map(i -> Index.of(i.size())).toList();
            return new Rearrangement(x, new Gather(new Axes(plain), null));
          });

  private Reshape() {}

  private static Atom atom(Call call) {
    Operand x = call.operand("x");
    double[] lengths = call.get("shape").numbers().values();
    double known = Arrays.stream(lengths).filter(n -> n != -1).reduce(1, (a, b) -> a * b);
    double[] filled =
        Arrays.stream(lengths).map(n -> n == -1 ? x.axes().size() / known : n).toArray();
    if (filled.length > 2
        || Arrays.stream(filled).anyMatch(n -> !(n >= 1) || n != Math.rint(n))
        || Arrays.stream(filled).reduce(1, (a, b) -> a * b) != x.axes().size()) {
      throw fault(
          call.get("shape").span(),
          "%s is not a shape for %s. Give one or two whole lengths whose product is %d.",
          call.get("shape").span(),
          x.description(),
          x.axes().size());
    }
    Axes axes = new Axes(Arrays.stream(filled).mapToObj(n -> Index.of((int) n)).toList());
    return new Rearrangement(x, new Gather(axes, null));
  }
}
