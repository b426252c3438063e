package dev.switchback.formula.atoms.affine;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Succession;
import java.util.Arrays;

/** x[1:] − x[:-1] along an axis, so many times. Each difference takes the later entry's label. */
public final class Diff {
  private static final int HIGHEST_ORDER = 20;

  public static final Builtin BUILTIN =
      new Builtin(
          "diff(x, k=1, axis=0, by=None, order=None)",
          Convexity.AFFINE.word(),
          "Differences of order k, each under the later entry's label. The first k of each group have none",
          Diff::apply);

  private Diff() {}

  private static Operand apply(Call call) {
    Succession succession = Succession.of(call, Succession.Use.DIFFERENCE);
    Operand x = call.operand("x");
    int axis = succession.axis();
    int most = Math.min(HIGHEST_ORDER, x.axes().get(axis).size() - 1);
    int order = call.find("k").map(Argument::integer).orElse(1);
    if (order < 0 || order > most) {
      throw fault(
          "The order of the differences is %d, but here it must be from 0 to %d. Check the order and the axis.",
          order, most);
    }
    int[] held = succession.after(0);
    for (int k = 1; k <= order; k++) {
      int[] places = call.workspace().ints(succession.axes().get(axis).size());
      for (int i = 0; i < held.length; i++) {
        places[held[i]] = i;
      }
      held = succession.after(k);
      Index index = succession.indexOf(held);
      int[] later = Arrays.stream(held).map(position -> places[position]).toArray();
      int[] earlier =
          Arrays.stream(held).map(position -> places[succession.earlier(position, 1)]).toArray();
      x =
          Addition.difference(
              call,
              Rearrangement.along(call, x, axis, index, later),
              Rearrangement.along(call, x, axis, index, earlier));
    }
    return x;
  }
}
