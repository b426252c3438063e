package dev.switchback.formula.atoms.exponential;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.loss.EntropyLoss;

/** −x·log x, for x ≥ 0. */
public final class Entr extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom("entr(x)", Convexity.CONCAVE, "−x·log(x), for x ≥ 0", Entr::new);

  private Entr(Call call) {
    super(call, call.operand("x"));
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
    return Monotonicity.NEITHER;
  }

  @Override
  protected double at(double[] entries) {
    return 0 - EntropyLoss.of(ontoDomain(entries[0]));
  }

  @Override
  protected boolean hasDomain() {
    return true;
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return model.loss(new EntropyLoss(), form(model, 0)).times(-1);
  }
}
