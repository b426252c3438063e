package dev.switchback.formula.atoms.affine;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import java.util.stream.IntStream;

/** x[1:] − x[:-1] along an axis, so many times. Each difference takes the later entry's label. */
public final class Diff {
  private static final int HIGHEST_ORDER = 20;

  public static final Builtin BUILTIN =
      new Builtin(
          "diff(x, k=1, axis=0)",
          Convexity.AFFINE.word(),
          "Differences of order k, each under the later entry's label",
          Diff::apply);

  private Diff() {}

  private static Operand apply(Call call) {
    Operand x = call.operand("x");
    if (x.axes().rank() == 0) {
      throw call.get("x").expected("a vector or a matrix");
    }
    int axis = call.axis(x.axes().rank()).orElse(0);
    int most = Math.min(HIGHEST_ORDER, x.axes().get(axis).size() - 1);
    int order = call.find("k").map(Argument::integer).orElse(1);
    if (order < 0 || order > most) {
      throw fault(
          "The order of the differences is %d, but here it must be from 0 to %d. Check the order and the axis.",
          order, most);
    }
    for (int k = 0; k < order; k++) {
      Index along = x.axes().get(axis);
      Axes axes = x.axes().with(axis, along.slice(1, along.size()));
      x = Addition.difference(call, window(call, x, axes, axis, 1), window(call, x, axes, axis, 0));
    }
    return x;
  }

  private static Operand window(Call call, Operand x, Axes axes, int axis, int from) {
    int[] chosen = IntStream.range(from, from + axes.get(axis).size()).toArray();
    return Rearrangement.take(call, x, axes, axis == 0 ? chosen : null, axis == 0 ? null : chosen);
  }
}
