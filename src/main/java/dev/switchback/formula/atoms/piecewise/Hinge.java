package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Convexity;

/** max(0, 1 − m), which is pos(1 − m). */
public final class Hinge {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "hinge(m)",
          Convexity.CONVEX,
          "max(0, 1 − m), for a margin m",
          call -> new Pos(call, Addition.difference(call, call.number(1), call.operand("m"))));

  private Hinge() {}
}
