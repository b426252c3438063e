package dev.switchback.formula.atoms.piecewise;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.function.Reduction;
import java.util.Arrays;

/** The largest entry, or the smallest. min(x) = −max(−x). */
public final class Max extends Reducing {
  public static final Builtin MAX =
      Builtin.atom(
          "max(x, axis=None, by=None, keepdims=False, sort=None)",
          Convexity.CONVEX,
          "The largest entry",
          call -> checked(call, 1, "maximum"));

  public static final Builtin MIN =
      Builtin.atom(
          "min(x, axis=None, by=None, keepdims=False, sort=None)",
          Convexity.CONCAVE,
          "The smallest entry",
          call -> checked(call, -1, "minimum"));

  private final int direction;

  Max(Call call, Operand x, int direction) {
    super(call, x);
    this.direction = direction;
  }

  private static Max checked(Call call, int direction, String byElement) {
    if (call.positional().size() > 1) {
      throw fault(
          "%s takes one array. To compare several by element, write %s(a, b); for an axis, write axis=0.",
          byElement.substring(0, 3), byElement);
    }
    return new Max(call, call.operand("x"), direction);
  }

  @Override
  public Convexity convexity() {
    return direction > 0 ? Convexity.CONVEX : Convexity.CONCAVE;
  }

  @Override
  protected double of(double[] entries) {
    return Arrays.stream(entries).reduce(direction > 0 ? Math::max : Math::min).orElseThrow();
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.form(argument(0)).times(direction);
    if (hasFewGroups()) {
      return rowTerms(x, Reduction.MAX, model).times(direction);
    }
    LinearForm bound = model.variables(groups.count());
    model.requireNonNegative(groups.spread(bound, model).minus(x));
    return bound.times(direction);
  }
}
