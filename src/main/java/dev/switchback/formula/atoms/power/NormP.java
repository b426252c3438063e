package dev.switchback.formula.atoms.power;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.atoms.piecewise.Norm1;
import dev.switchback.formula.atoms.piecewise.NormInf;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.NormPart;
import dev.switchback.formula.canonical.ScalarPart;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Powers;

/** (Σ |x|^p)^(1/p). */
public final class NormP extends Reducing {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "norm(x, p=2, axis=None)",
          Convexity.CONVEX,
          "The p-norm, for p ≥ 1, `inf` or `\"fro\"`; a matrix needs an axis or `\"fro\"`",
          NormP::choose);

  private final double order;

  private NormP(Call call, double order) {
    super(call, call.operand("x"));
    this.order = order;
  }

  private static Atom choose(Call call) {
    Value given = call.find("p").map(Argument::value).orElse(null);
    if (new Value.Word("fro").equals(given)) {
      return new Norm2(call, call.operand("x"));
    } else if (call.operand("x").axes().rank() >= 2 && call.find("axis").isEmpty()) {
      throw fault(
          "Operator norms of a matrix are not supported. Give an axis, or take all entries together with norm1, norm2 or norm_inf.");
    }
    double order =
        new Value.Word("inf").equals(given)
            ? Double.POSITIVE_INFINITY
            : call.find("p")
                .map(p -> p.scalar(n -> n >= 1, "at least 1 for a convex norm"))
                .orElse(2.0);
    if (order == 1 || order == Double.POSITIVE_INFINITY) {
      return order == 1 ? Norm1.atom(call) : NormInf.atom(call);
    }
    return order == 2 ? new Norm2(call, call.operand("x")) : new NormP(call, order);
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.bySign(argument(0).sign());
  }

  @Override
  protected double of(double[] entries) {
    return Powers.norm(entries, order);
  }

  /** One norm is a term. Each of several is t = Σ u_i, with u_i^(1/p)·t^(1 − 1/p) ≥ |x_i|. */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.form(argument(0));
    if (groups.count() == 1) {
      LinearForm affine = model.affine(x);
      return model.of(new ScalarPart((weight, at) -> NormPart.term(affine, order, weight)));
    }
    LinearForm bound = model.nonNegativeVariables(groups.count());
    LinearForm shares = model.nonNegativeVariables(x.size());
    model.requireIn(Cone.power(1 / order), shares, groups.spread(bound, model), x);
    model.requireZero(groups.sum(shares).minus(bound));
    return bound;
  }
}
