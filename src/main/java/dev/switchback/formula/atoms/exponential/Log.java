package dev.switchback.formula.atoms.exponential;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.loss.NegativeLogLoss;
import java.util.List;
import java.util.Optional;

/** log x, for x &gt; 0. */
public final class Log extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "log(x)",
          Convexity.CONCAVE,
          "The natural logarithm, for x > 0",
          call -> new Log(call, call.operand("x")));

  public static final Builtin LOG1P =
      Builtin.atom(
          "log1p(x)",
          Convexity.CONCAVE,
          "log(1 + x)",
          call -> {
            List<Operand> sum = List.of(call.number(1), call.operand("x"));
            return new Log(call, call.apply(new Addition(call, sum, new boolean[2])));
          });

  private Log(Call call, Operand x) {
    super(call, x);
  }

  @Override
  public Sign sign() {
    return Sign.UNKNOWN;
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONCAVE;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.INCREASING;
  }

  @Override
  protected Optional<String> remedy() {
    return Optional.of(
        "For log(1 + exp(x)), write logistic(x); for log(sum(exp(x))), log_sum_exp(x).");
  }

  @Override
  protected double at(double[] entries) {
    return Math.log(ontoDomain(entries[0]));
  }

  @Override
  protected boolean hasDomain() {
    return true;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return model.loss(new NegativeLogLoss(), form(model, 0)).times(-1);
  }
}
