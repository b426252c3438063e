package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Running;

/** y_i = x_0 + … + x_i. */
public final class Cumsum extends Running {
  public static final Builtin BUILTIN =
      Builtin.atom("cumsum(x, axis=0)", Convexity.AFFINE, "Running sums", Cumsum::new);

  /** So many coefficients are always cheaper than new variables. */
  private static final int FEW_COEFFICIENTS = 5000;

  private Cumsum(Call call) {
    super(call);
  }

  @Override
  public Convexity convexity() {
    return Convexity.AFFINE;
  }

  @Override
  protected double next(double before, double entry) {
    return before + entry;
  }

  /** Written out if that stays small; otherwise new variables y with y_i − y_(i−1) = x_i. */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.affine(model.form(argument(0)));
    int size = x.size();
    double width = Math.min(x.usedVariables().length, x.entries() / size * (length() + 1) / 2);
    if (width * size <= Math.max(FEW_COEFFICIENTS, 4 * x.entries())) {
      return writtenOut(x.explicit(), model.workspace());
    }
    CompressedRowsBuilder steps = new CompressedRowsBuilder(size, size, 2L * size);
    for (int k = 0; k < size; k++) {
      if (previous(k) >= 0) {
        steps.add(previous(k), -1);
      }
      steps.add(k, 1);
      steps.endRow();
    }
    LinearForm y = model.variables(size);
    model.requireZero(y.map(steps.build()).minus(x));
    return y;
  }

  private LinearForm writtenOut(LinearForm x, Workspace workspace) {
    CompressedRows own = x.coefficients();
    CompressedRowsBuilder sums = new CompressedRowsBuilder(x.size(), own.columns(), own.entries());
    for (int k = 0; k < x.size(); k++) {
      if (previous(k) >= 0) {
        sums.addEarlierRow(previous(k));
      }
      sums.addRow(own, k, 1);
      sums.endRow();
    }
    return LinearForm.affine(workspace, sums.build(), run(x.constant(), workspace));
  }
}
