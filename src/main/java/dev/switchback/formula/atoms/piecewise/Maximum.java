package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.ScalarForms;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The largest of its arguments, or the smallest, by element. min(a, b) = −max(−a, −b). */
public final class Maximum extends ElementwiseAtom {
  public static final Builtin MAXIMUM =
      Builtin.atom(
          "maximum(a, b, …)",
          Convexity.CONVEX,
          "The largest argument, by element",
          call -> new Maximum(call, 1));

  public static final Builtin MINIMUM =
      Builtin.atom(
          "minimum(a, b, …)",
          Convexity.CONCAVE,
          "The smallest argument, by element",
          call -> new Maximum(call, -1));

  private final int direction;

  private Maximum(Call call, int direction) {
    super(call, call.positional().stream().map(Argument::operand).toArray(Operand[]::new));
    this.direction = direction;
  }

  @Override
  public Sign sign() {
    UnaryOperator<Sign> turn = sign -> direction > 0 ? sign : sign.negated();
    return turn.apply(
        arguments().stream().map(Operand::sign).map(turn).reduce(Sign::max).orElseThrow());
  }

  @Override
  public Convexity convexity() {
    return direction > 0 ? Convexity.CONVEX : Convexity.CONCAVE;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.INCREASING;
  }

  @Override
  protected double at(double[] entries) {
    double best = entries[0];
    for (double entry : entries) {
      best = direction > 0 ? Math.max(best, entry) : Math.min(best, entry);
    }
    return best;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    List<LinearForm> forms =
        IntStream.range(0, arguments().size())
            .mapToObj(k -> form(model, k).times(direction))
            .toList();
    return largest(forms, model).times(direction);
  }

  private LinearForm largest(List<LinearForm> forms, Canonicalizer model) {
    if (forms.size() == 2 && forms.stream().allMatch(LinearForm::isAffine)) {
      // max(a, b) = b + pos(a − b), where b is the one with fewer coefficients.
      int base = forms.get(0).entries() < forms.get(1).entries() ? 0 : 1;
      LinearForm excess = forms.get(1 - base).minus(forms.get(base));
      return forms.get(base).plus(model.loss(new KinkedLoss(0, 1), excess));
    } else if (axes().isSingle()) {
      return ScalarForms.reduce(LinearForm.stack(forms), Reduction.MAX, model);
    }
    LinearForm bound = model.variables(axes().size());
    forms.forEach(form -> model.requireNonNegative(bound.minus(form)));
    return bound;
  }
}
