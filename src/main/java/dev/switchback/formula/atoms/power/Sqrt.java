package dev.switchback.formula.atoms.power;

import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import java.util.Optional;

/** √x, for x ≥ 0. */
public final class Sqrt extends Power {
  public static final Builtin BUILTIN =
      new Builtin(
          "sqrt(x)",
          Convexity.CONCAVE.word(),
          "The square root, for x ≥ 0. `sqrt(w @ S @ w)` is a norm, and convex",
          call ->
              QuadForm.root(call, call.operand("x")).orElseGet(() -> call.apply(new Sqrt(call))));

  private Sqrt(Call call) {
    super(call, call.operand("x"), 0.5, true);
  }

  @Override
  protected Optional<String> remedy() {
    return Optional.of(
        "For the root of a sum of squares, write norm2(x), or norm2(hstack(a, b)); for sqrt(var(x)), std(x); for sqrt(x * y), sqrt(x) * sqrt(y).");
  }
}
