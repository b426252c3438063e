package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.model.term.QuadraticForm;
import java.util.Arrays;

/** The convex scalars that are single terms of the model. */
public final class ScalarForms {
  private ScalarForms() {}

  /** The maximum, log-sum-exp or CVaR of a convex form's entries. */
  public static LinearForm reduce(LinearForm form, Reduction reduction, Reformulation model) {
    ConvexPart only = form.onlyPart();
    if (only != null && !form.hasConstant()) {
      // The model's row weights are factors on the losses, except in a CVaR.
      double[] factors = form.weights(only).entryValues();
      boolean equal = Arrays.stream(factors).allMatch(factor -> factor == factors[0]);
      boolean outside = equal && reduction.kind() != Reduction.Kind.LOG_SUM_EXP;
      double[] rowWeights = outside ? Vectors.filled(factors.length, 1) : factors;
      double scale = outside ? factors[0] : 1;
      boolean fits = outside || reduction.kind() != Reduction.Kind.CVAR;
      if (fits && only instanceof EntryLossPart losses) {
        return rowTerm(losses, reduction, rowWeights, scale, model);
      } else if (fits && only instanceof NormPart norms && norms.isDistance()) {
        int[] all = CompressedRows.range(norms.size());
        return model.of(
            new ScalarPart(
                (weight, at) -> norms.distances(all, rowWeights, reduction, weight * scale)));
      }
    }
    if (reduction.kind() == Reduction.Kind.MAX
        && !form.isAffine()
        && form.size() <= Reformulation.FEW) {
      return MaximumPart.of(form, model);
    }
    double[] ones = Vectors.filled(form.size(), 1);
    return rowTerm(
        new EntryLossPart(KinkedLoss.AFFINE, model.affine(form)), reduction, ones, 1, model);
  }

  private static LinearForm rowTerm(
      EntryLossPart losses,
      Reduction reduction,
      double[] rowWeights,
      double scale,
      Reformulation model) {
    return model.of(
        new ScalarPart(
            (weight, at) -> {
              at.domains().cover(losses, CompressedRows.range(losses.size()));
              return LossTerms.of(
                  losses.loss(), losses.argument(), reduction, rowWeights, weight * scale, at);
            }));
  }

  /** rᵀPr for an affine r, and a symmetric P that is positive semidefinite. */
  public static LinearForm quadratic(LinearForm form, DataCells matrix, Reformulation model) {
    CompressedRows own = form.coefficients();
    boolean direct =
        form.isExplicit()
            && own.entries() > 0
            && (own.isSelection() || own.times(-1).isSelection());
    LinearForm shifted = direct ? form.times(own.value(0)) : model.define(form);
    // (x + c)ᵀP(x + c) = 2·(½·xᵀPx + ⟨Pc,x⟩ + ½·cᵀPc)
    DataCells unscaled = matrix.factor() > 0 ? matrix.unscaled() : matrix;
    double scale = matrix.factor() > 0 ? 2 * matrix.factor() : 2;
    double[] shift = shifted.constant();
    double[] linear = shifted.hasConstant() ? unscaled.multiply(shift) : shift;
    ModelTerm term =
        new QuadraticForm(
            unscaled.source(),
            VectorSource.of(linear),
            Vectors.dot(linear, shift) / 2,
            model.origin());
    int[] variables = shifted.coefficients().entryColumns();
    return model.of(
        new ScalarPart((weight, at) -> PendingTerm.of(term, scale * weight, variables)));
  }
}
