package dev.switchback.formula.atoms.power;

import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import java.util.Optional;

/** √x, for x ≥ 0. */
public final class Sqrt extends Power {
  public static final Builtin BUILTIN =
      Builtin.atom("sqrt(x)", Convexity.CONCAVE, "The square root, for x ≥ 0", Sqrt::new);

  private Sqrt(Call call) {
    super(call, call.operand("x"), 0.5, true);
  }

  @Override
  protected Optional<String> remedy() {
    return Optional.of(
        "For the root of a sum of squares, write norm2(x), or norm2(hstack(a, b)); for sqrt(var(x)), std(x); for sqrt(w @ S @ w), norm2(sqrtm(S) @ w).");
  }
}
