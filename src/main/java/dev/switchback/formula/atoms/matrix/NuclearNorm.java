package dev.switchback.formula.atoms.matrix;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.MatrixForms;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Lapack;
import java.util.List;

/** The sum of the singular values. */
public final class NuclearNorm extends MatrixFunction {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "norm_nuc(X)", Convexity.CONVEX, "The sum of the singular values", NuclearNorm::new);

  private NuclearNorm(Call call) {
    super(call, Convexity.CONVEX, call.get("X").span(), List.of(matrix(call.get("X"))));
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  double of(double[] entries) {
    return Vectors.sum(Lapack.singularValues(columns, rows, entries));
  }

  /** (tr U + tr V)/2, with [U X; Xᵀ V] ⪰ 0 (Fazel, Hindi and Boyd, 2001). */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm left = MatrixForms.symmetricVariables(rows, model);
    LinearForm right = MatrixForms.symmetricVariables(columns, model);
    LinearForm whole = MatrixForms.blocks(left, model.form(argument(0)), right, rows, columns);
    MatrixForms.requireSemidefinite(whole, symmetry, model);
    return MatrixForms.trace(left, rows).plus(MatrixForms.trace(right, columns)).times(0.5);
  }
}
