package dev.switchback.formula.atoms.affine;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Concatenation;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import java.util.List;

/** Arrays one below the other. */
public final class Vstack {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "vstack(a, …)",
          Convexity.AFFINE,
          "Matrices one below the other, with each vector as a row and each scalar as a constant row",
          Vstack::atom);

  private Vstack() {}

  private static Atom atom(Call call) {
    List<Operand> parts = call.positional().stream().map(Argument::operand).toList();
    if (parts.stream().allMatch(part -> part.axes().rank() == 0)) {
      return Concatenation.vector(parts);
    } else if (parts.stream().allMatch(part -> part.axes().rank() < 2)
        && parts.stream().map(part -> part.axes().rows()).distinct().count() > 1) {
      throw fault(
          "vstack makes each vector a row of a matrix, so they must be equally long. To join them end to end, write hstack.");
    }
    return Concatenation.along(
        parts, parts.stream().mapToInt(part -> part.axes().rank()).reduce(2, Math::max), 0);
  }
}
