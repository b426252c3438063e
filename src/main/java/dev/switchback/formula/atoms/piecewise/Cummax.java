package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Running;
import dev.switchback.formula.expression.Succession;
import java.util.Arrays;
import java.util.stream.IntStream;

/** y_i = max(x_0, …, x_i). */
public final class Cummax extends Running {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "cummax(x, axis=0, by=None, order=None)",
          Convexity.CONVEX,
          "Running maxima",
          Cummax::new);

  private Cummax(Call call) {
    super(call.operand("x"), Succession.of(call, Succession.Use.RUNNING));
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
  protected LinearForm inSequence(LinearForm x, Canonicalizer model) {
    LinearForm y = model.variables(axes().size());
    model.requireNonNegative(y.minus(x));
    int[] later = IntStream.range(0, x.size()).filter(k -> previous.applyAsInt(k) >= 0).toArray();
    if (later.length > 0) {
      int[] earlier = Arrays.stream(later).map(previous).toArray();
      model.requireNonNegative(y.select(later).minus(y.select(earlier)));
    }
    return y;
  }
}
