package dev.switchback.formula.atoms.operator;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import java.util.Arrays;
import java.util.Optional;

/** a / b, by element. The divisor must be data. */
public class Division extends ElementwiseAtom {
  private final Call call;

  public Division(Call call, Operand dividend, Operand divisor) {
    super(call, dividend, divisor);
    this.call = call;
  }

  @Override
  public Sign sign() {
    return argument(0).sign().times(argument(1).sign());
  }

  @Override
  public Convexity convexity() {
    return argument(1) instanceof Numbers ? Convexity.AFFINE : Convexity.UNKNOWN;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.bySign(argument(1).sign());
  }

  @Override
  protected String rule() {
    return "divides by an expression that depends on the variables, and such a ratio is not convex.";
  }

  @Override
  protected Optional<String> remedy() {
    return Optional.of(
        argument(0) instanceof Numbers
            ? "For 1/x with x > 0, write inv_pos(x)."
            : "A ratio may be a whole objective, as in `maximize a / b`. In a constraint, multiply both sides by the denominator. For x^2 / y, write quad_over_lin(x, y).");
  }

  @Override
  protected double at(double[] entries) {
    return entries[0] / entries[1];
  }

  @Override
  public Numbers value(Workspace workspace) {
    if (!data(0).cells().isSparse() || data(1).cells().firstNonFinite() >= 0 || hasZero()) {
      return super.value(workspace);
    }
    Numbers inverse = Numbers.generate(workspace, data(1).axes(), k -> 1 / data(1).values()[k]);
    return new Multiplication(call, data(0), inverse).value(workspace);
  }

  private boolean hasZero() {
    return Arrays.stream(data(1).values()).anyMatch(entry -> entry == 0);
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    double[] divisors = Canonicalizer.finite(data(1)).values();
    for (int k = 0; k < divisors.length; k++) {
      if (divisors[k] == 0) {
        throw fault(
            "The divisor is 0%s. Leave that entry out, or multiply the other side instead.",
            data(1).axes().place(k));
      }
    }
    return divisors.length == 1
        ? form(model, 0).times(1 / divisors[0])
        : form(model, 0).times(Arrays.stream(entries(1)).map(divisor -> 1 / divisor).toArray());
  }
}
