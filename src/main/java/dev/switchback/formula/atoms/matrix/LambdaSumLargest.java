package dev.switchback.formula.atoms.matrix;

import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.MatrixForms;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.linalg.spectral.Eigen;
import java.util.List;

/** The sum of the k largest eigenvalues. A fraction of k counts that share of the next. */
public final class LambdaSumLargest extends MatrixFunction {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "lambda_sum_largest(X, k)",
          Convexity.CONVEX,
          "The sum of the k largest eigenvalues of a symmetric matrix",
          LambdaSumLargest::new);

  private final double count;

  private LambdaSumLargest(Call call) {
    super(call, Convexity.CONVEX, call.get("X").span(), List.of(square(call, call.get("X"))));
    count = call.get("k").scalar(k -> k > 0 && k <= rows, "above 0, and at most " + rows);
  }

  @Override
  double of(double[] entries) {
    double[] values = Eigen.values(rows, symmetric(entries));
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += Math.min(1, count - k) * values[rows - 1 - k];
    }
    return sum;
  }

  /** k·t + tr Z, with Z ⪰ 0 and Z + t·I ⪰ X (Overton and Womersley, 1993). */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm level = model.variables(1);
    LinearForm excess = MatrixForms.symmetricVariables(rows, model);
    MatrixForms.requireSemidefinite(excess, symmetry, model);
    MatrixForms.requireSemidefinite(
        excess.plus(MatrixForms.timesIdentity(level, rows)).minus(matrixForm(model)),
        symmetry.negated(),
        model);
    return level.times(count).plus(MatrixForms.trace(excess, rows));
  }
}
