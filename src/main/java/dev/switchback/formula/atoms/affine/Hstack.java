package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.atoms.operator.Concatenation;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import java.util.List;

/** Arrays side by side. */
public final class Hstack {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "hstack(a, …)",
          Convexity.AFFINE,
          "Scalars and vectors end to end, or matrices side by side with each vector as a column",
          Hstack::atom);

  private Hstack() {}

  private static Atom atom(Call call) {
    List<Operand> parts = call.positional().stream().map(Argument::operand).toList();
    int rank = parts.stream().mapToInt(part -> part.axes().rank()).max().orElse(0);
    return rank < 2 ? Concatenation.vector(parts) : Concatenation.along(parts, rank, 1);
  }
}
