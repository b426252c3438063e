package dev.switchback.formula.atoms.matrix;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.syntax.MatrixRelations;
import dev.switchback.function.spectral.LargestEigenvalue;
import java.util.List;

/**
 * A >> B, which the parser writes as λ_min(A − B) ≥ 0. It becomes a cone where a method has one.
 */
public final class MatrixInequality extends Spectral {
  /** No model can call it by name. */
  public static final Builtin BUILTIN =
      Builtin.atom(
          MatrixRelations.FUNCTION + "(A, B)", Convexity.CONCAVE, "", MatrixInequality::of);

  private MatrixInequality(Call call, Operand difference) {
    super(
        call,
        Convexity.CONCAVE,
        call.span(),
        difference,
        new LargestEigenvalue(difference.axes().rows()));
  }

  private static MatrixInequality of(Call call) {
    Argument larger = call.get("A");
    Argument smaller = call.get("B");
    Operand a = side(call, larger, smaller);
    Operand b = side(call, smaller, larger);
    if (a.axes().rank() == 2 && b.axes().rank() == 2 && a.axes().rows() != b.axes().rows()) {
      throw fault(
          "%s is %s, but %s is %s. The two sides must have one size.",
          larger.span(), a.description(), smaller.span(), b.description());
    }
    Operand difference = call.apply(new Addition(call, List.of(a, b), new boolean[] {false, true}));
    return new MatrixInequality(call, aligned(call, difference));
  }

  /** A number other than 0 could stand for a multiple of I, or for a matrix full of it. */
  private static Operand side(Call call, Argument side, Argument other) {
    if (side.axes().rank() > 0 || other.axes().rank() != 2) {
      return square(call, side);
    } else if (side.operand() instanceof Numbers && side.scalar() == 0) {
      return side.operand();
    }
    throw fault(
        side.span(),
        "%s is a scalar, but beside a matrix only 0 may be. To bound the eigenvalues, write (%s) * eye(%d). To bound each entry, write >= or <=.",
        side.span(),
        side.span().text(),
        other.axes().rows());
  }

  /** Adds the cone, and returns its position among the model's constraints. */
  public int addCone(String name, Canonicalizer model) {
    return model.constraints().matrix(name, matrixForm(model), symmetry);
  }
}
