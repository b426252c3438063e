package dev.switchback.formula.atoms.affine;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Running;
import dev.switchback.formula.expression.Succession;

/** y_i = x_0 + … + x_i. */
public final class Cumsum extends Running {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "cumsum(x, axis=0, by=None, order=None)",
          Convexity.AFFINE,
          "Running sums, within the groups of `by`, in the order of the column `order`",
          call -> new Cumsum(call.operand("x"), Succession.of(call, Succession.Use.RUNNING)));

  /** So many coefficients are always cheaper than new variables. */
  private static final int FEW_COEFFICIENTS = 5000;

  Cumsum(Operand x, Succession succession) {
    super(x, succession);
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
  protected LinearForm inSequence(LinearForm entries, Canonicalizer model) {
    LinearForm x = model.affine(entries);
    int size = x.size();
    double width =
        Math.min(x.usedVariables().length, x.entries() / size * (succession.meanLength() + 1) / 2);
    if (width * size <= Math.max(FEW_COEFFICIENTS, 4 * x.entries())) {
      return writtenOut(x.explicit(), model.workspace());
    }
    CompressedRowsBuilder steps = new CompressedRowsBuilder(size, size, 2L * size);
    for (int k = 0; k < size; k++) {
      if (previous.applyAsInt(k) >= 0) {
        steps.add(previous.applyAsInt(k), -1);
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
      if (previous.applyAsInt(k) >= 0) {
        sums.addEarlierRow(previous.applyAsInt(k));
      }
      sums.addRow(own, k, 1);
      sums.endRow();
    }
    return LinearForm.affine(workspace, sums.build(), run(x.constant(), workspace));
  }
}
