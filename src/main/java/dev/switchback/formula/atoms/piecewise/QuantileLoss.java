package dev.switchback.formula.atoms.piecewise;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.Reformulation;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.KinkedLoss;
import dev.switchback.problem.fault.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** max(τ·r, (τ − 1)·r), for r = actual − fitted. */
public final class QuantileLoss extends ElementwiseAtom {
  public static final Builtin BUILTIN =
      Builtin.atom(
          "quantile_loss(r, tau)",
          Convexity.CONVEX,
          "max(τr, (τ − 1)r), for r = actual − fitted; `tau` may give one level for each column",
          QuantileLoss::new);

  private QuantileLoss(Call call) {
    super(call, call.operand("r"), call.get("tau").numbers());
    for (double tau : data(1).values()) {
      if (!(tau >= 0 && tau <= 1)) {
        throw fault(
            call.get("tau").span(),
            "The quantile %s must be from 0 to 1. Write 0.9 for the 90th percentile.",
            Words.number(tau));
      }
    }
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  public Convexity convexity() {
    return Convexity.CONVEX;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.bySign(argument(0).sign());
  }

  @Override
  protected double at(double[] entries) {
    return Math.max(entries[1] * entries[0], (entries[1] - 1) * entries[0]);
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm r = model.affine(form(model, 0));
    double[] levels = Arrays.stream(data(1).values()).distinct().toArray();
    if (levels.length == 1) {
      return model.loss(new KinkedLoss(levels[0] - 1, levels[0]), r);
    }
    double[] taus = entries(1);
    if (levels.length > Reformulation.FEW) {
      // τ·r + max(0, −r)
      return r.times(taus).plus(model.loss(new KinkedLoss(-1, 0), r));
    }
    List<LinearForm> parts = new ArrayList<>();
    for (double tau : levels) {
      int[] chosen = IntStream.range(0, taus.length).filter(k -> taus[k] == tau).toArray();
      LinearForm losses = model.loss(new KinkedLoss(tau - 1, tau), r.select(chosen));
      parts.add(losses.map(CompressedRows.selection(chosen, taus.length).transposed()));
    }
    return LinearForm.sum(parts);
  }
}
