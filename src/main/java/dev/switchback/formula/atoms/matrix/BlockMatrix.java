package dev.switchback.formula.atoms.matrix;

import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Syntax;
import java.util.List;

/** bmat([[A, B], [C, D]]), which is vstack(hstack(A, B), hstack(C, D)). */
public final class BlockMatrix {
  /** A list holds no matrices, so a call that is written rightly is {@link #expanded} instead. */
  public static final Builtin BUILTIN =
      new Builtin(
          "bmat(rows)",
          Convexity.AFFINE.word(),
          "A matrix of blocks, from a list of lists such as [[A, b], [b, c]]. A vector is a column beside a matrix, and otherwise part of a row",
          call -> {
            throw FormulaException.fault(
                "bmat needs its blocks written out as a list of lists. Write bmat([[A, B], [C, D]]).");
          });

  private BlockMatrix() {}

  /** The same call, or its stacks if it is one of bmat with a list of lists. */
  public static Syntax.Invocation expanded(Syntax.Invocation call) {
    if (!call.function().name().equals(BUILTIN.name())
        || call.children().size() != 1
        || !(call.children().get(0) instanceof Syntax.ListOf rows)
        || !rows.children().stream().allMatch(Syntax.ListOf.class::isInstance)) {
      return call;
    }
    List<Syntax> stacks =
        rows.children().stream().<Syntax>map(row -> stack("hstack", row, List.of(row))).toList();
    return stack("vstack", call, stacks);
  }

  private static Syntax.Invocation stack(String function, Syntax place, List<Syntax> parts) {
    return new Syntax.Invocation(
        place.span(), new Syntax.Name(place.span(), function), parts, List.of());
  }
}
