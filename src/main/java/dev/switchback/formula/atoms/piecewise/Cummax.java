package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Running;
import java.util.Arrays;

/** y_i = max(x_0, …, x_i). */
public final class Cummax extends Running {
  public static final Builtin BUILTIN =
      Builtin.atom("cummax(x, axis=0)", Convexity.CONVEX, "Running maxima", Cummax::new);

  private Cummax(Call call) {
    super(call);
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  protected double next(double before, double entry) {
    return Math.max(before, entry);
  }

  /** y ≥ x, and y never falls. */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm y = model.variables(axes().size());
    model.requireNonNegative(y.minus(model.form(argument(0))));
    int[] later = later();
    if (later.length > 0) {
      int[] earlier = Arrays.stream(later).map(this::previous).toArray();
      model.requireNonNegative(y.select(later).minus(y.select(earlier)));
    }
    return y;
  }
}
