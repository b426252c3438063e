package dev.switchback.formula.atoms.power;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.ConvexPart;
import dev.switchback.formula.canonical.EntryLossPart;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.DataMap;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.loss.PowerLoss;
import java.util.Optional;

/** x^p. Unless p is a positive even number, x is kept at least 0. */
public class Power extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      new Builtin(
          "power(x, p)",
          "convex for p ≥ 1 or p < 0, else concave",
          "x to the power p, also written `x ^ p`. Unless p is positive and even, it keeps x ≥ 0",
          call -> apply(call, call.operand("x"), call.get("p"), true));

  private final double exponent;
  private final boolean restricts;

  Power(Call call, Operand x, double exponent, boolean restricts) {
    super(call, x);
    this.exponent = exponent;
    this.restricts = restricts;
  }

  /**
   * x^p for a p that is data.
   *
   * @param restricts whether x is kept at least 0 even where x^p exists for a negative x
   */
  public static Operand apply(Call call, Operand x, Argument power, boolean restricts) {
    if (x instanceof Numbers bases && !power.numbers().axes().isSingle()) {
      return DataMap.of(call, Math::pow, bases, power.numbers());
    }
    double p = power.scalar(n -> Math.abs(n) <= 1e6, "a number between -1e6 and 1e6");
    if (p == 0 || p == 1) {
      return p == 1 ? x : Numbers.generate(call.workspace(), x.axes(), k -> 1);
    }
    Optional<Operand> norm = p == 0.5 ? QuadForm.root(call, x) : Optional.empty();
    if (norm.isPresent()) {
      return norm.get();
    }
    Power atom = new Power(call, x, p, restricts);
    if (restricts && x instanceof Expression && atom.needsRestriction()) {
      call.warn(
          "%s keeps its argument at least 0, where the power is convex.".formatted(call.span()));
    }
    return call.apply(p == 2 ? new Square(call, x) : atom);
  }

  double exponent() {
    return exponent;
  }

  private boolean isEven() {
    return exponent > 0 && exponent % 2 == 0;
  }

  /** Whether a whole power exists for negative numbers that the argument may take. */
  private boolean needsRestriction() {
    return exponent == Math.rint(exponent) && !isEven() && !argument(0).sign().nonNegative();
  }

  @Override
  public Sign sign() {
    return restricts || !needsRestriction() ? Sign.NON_NEGATIVE : Sign.UNKNOWN;
  }

  @Override
  public Convexity convexity() {
    if (!restricts && needsRestriction()) {
      return Convexity.UNKNOWN;
    }
    return exponent > 0 && exponent < 1 ? Convexity.CONCAVE : Convexity.CONVEX;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    if (exponent < 1) {
      return exponent < 0 ? Monotonicity.DECREASING : Monotonicity.INCREASING;
    }
    Sign sign = argument(0).sign();
    return isEven() || sign.nonNegative() ? Monotonicity.bySign(sign) : Monotonicity.NEITHER;
  }

  @Override
  protected String rule() {
    return "is convex only where its base is at least 0, and the base may be negative. Give the variable the bound >= 0, write power(x, p) to keep the base at least 0, or take abs(x) or pos(x) as the base. For a base that is at most 0, write -(-x) ^ 3 in place of x ^ 3.";
  }

  @Override
  protected double at(double[] entries) {
    double x = exponent == Math.rint(exponent) ? entries[0] : ontoDomain(entries[0]);
    return exponent == 0.5 ? Math.sqrt(x) : Math.pow(x, exponent);
  }

  @Override
  protected boolean hasDomain() {
    return !isEven();
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = form(model, 0);
    ConvexPart part = x.hasConstant() ? null : x.onlyPart();
    if (exponent > 1
        && part instanceof EntryLossPart losses
        && losses.loss().equals(KinkedLoss.ABSOLUTE)) {
      double[] factors = x.weights(part).entryValues();
      return model.loss(new PowerLoss(exponent), losses.argument().times(factors));
    } else if (exponent > 1 && !isEven() && !argument(0).sign().nonNegative()) {
      model.restrictToNonNegative(x);
    }
    return model.loss(new PowerLoss(exponent), x).times(convexity().isConvex() ? 1 : -1);
  }
}
