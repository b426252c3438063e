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
import dev.switchback.formula.keys.TextOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The same entries, row by row, in another shape. */
public final class Reshape {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "reshape(x, shape)",
          Convexity.AFFINE,
          "The entries, row by row, in the shape `n`, `[m, n]` and so on; one length may be -1",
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

  public static final Builtin TRANSPOSE =
      new Builtin(
          "transpose(x, axes=None)",
          Convexity.AFFINE.word(),
          "The axes in another order, such as `[2, 0, 1]`; by default reversed, as `x.T`",
          Reshape::transpose);

  private Reshape() {}

  private static Operand transpose(Call call) {
    Operand x = call.operand("x");
    if (call.find("axes").isEmpty()) {
      return Rearrangement.transpose(call, x);
    }
    int rank = x.axes().rank();
    double[] order = call.get("axes").numbers().values();
    if (!Arrays.equals(
        Arrays.stream(order).sorted().toArray(),
        IntStream.range(0, rank).asDoubleStream().toArray())) {
      throw call.get("axes")
          .expected("a list of the numbers from 0 to %d, each once,".formatted(rank - 1));
    }
    return Rearrangement.permute(call, x, Arrays.stream(order).mapToInt(k -> (int) k).toArray());
  }

  private static Atom atom(Call call) {
    Operand x = call.operand("x");
    double[] lengths = call.get("shape").numbers().values();
    double known = Arrays.stream(lengths).filter(n -> n != -1).reduce(1, (a, b) -> a * b);
    double[] filled =
        Arrays.stream(lengths).map(n -> n == -1 ? x.axes().size() / known : n).toArray();
    if (filled.length > Axes.MOST
        || Arrays.stream(filled).anyMatch(n -> !(n >= 1) || n != Math.rint(n))
        || Arrays.stream(filled).reduce(1, (a, b) -> a * b) != x.axes().size()) {
      throw fault(
          call.get("shape").span(),
          "%s is not a shape for %s. Give up to six whole lengths whose product is %d.",
          call.get("shape").span(),
          x.description(),
          x.axes().size());
    }
    x.axes().indices().stream()
        .filter(axis -> filled.length > x.axes().rank())
        .forEach(TextOrder::refuseSorted);
    Axes axes =
        new Axes(
            Arrays.stream(filled)
                .mapToObj(n -> Index.of((int) n))
                .map(axis -> axis.with(axis.history().madeOf(x.axes().indices())))
                .toList());
    return new Rearrangement(x, new Gather(axes, null));
  }
}
