package dev.switchback.formula.atoms.exponential;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.SoftmaxGroups;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Reducing;
import dev.switchback.function.Reduction;
import java.util.Arrays;

/** log Σ eˣ. */
public final class LogSumExp extends Reducing {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "log_sum_exp(x, axis=None, by=None, keepdims=False, sort=None)",
          Convexity.CONVEX,
          "log(sum(exp(x)))",
          LogSumExp::new);

  private LogSumExp(Call call) {
    super(call, call.operand("x"));
  }

  @Override
  public Sign sign() {
    return Sign.of(argument(0).sign().nonNegative(), false);
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  protected double of(double[] entries) {
    double largest = Arrays.stream(entries).max().orElseThrow();
    return Double.isInfinite(largest)
        ? largest
        : largest + Math.log(Arrays.stream(entries).map(x -> Math.exp(x - largest)).sum());
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.form(argument(0));
    return hasFewGroups()
        ? rowTerms(x, Reduction.LOG_SUM_EXP, model)
        : model.of(new SoftmaxGroups(model.affine(x), groups.members()));
  }
}
