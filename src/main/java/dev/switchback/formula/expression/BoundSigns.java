package dev.switchback.formula.expression;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.VariableBounds;

/** The signs of affine expressions that follow from the variables' bounds: μ − λ ≥ 0 once μ ≥ λ. */
public final class BoundSigns {
  /** A sum that should cancel may miss 0 by this share of its terms. */
  private static final double ROUNDING = 4 * Math.ulp(1.0);

  private final Canonicalizer model;

  /**
   * @param model holds the declared variables with their bounds, and is never solved
   */
  public BoundSigns(Canonicalizer model) {
    this.model = model;
  }

  Sign of(Expression affine) {
    LinearForm form = model.form(affine);
    if (!form.isAffine()) {
      return Sign.UNKNOWN;
    }
    LinearForm written = form.explicit();
    return Sign.of(isAtLeastZero(written), isAtLeastZero(written.times(-1)));
  }

  private boolean isAtLeastZero(LinearForm form) {
    CompressedRows rows = form.coefficients();
    VariableBounds box = model.bounds();
    double[] constant = form.constant();
    for (int i = 0; i < rows.rows(); i++) {
      double least = constant[i];
      double size = Math.abs(least);
      for (int k = rows.start(i); k < rows.start(i + 1); k++) {
        double term =
            rows.value(k)
                * (rows.value(k) > 0 ? box.lower(rows.column(k)) : box.upper(rows.column(k)));
        least += term;
        size += Math.abs(term);
      }
      if (!Double.isFinite(least) || least < -ROUNDING * size) {
        return false;
      }
    }
    return true;
  }
}
