package dev.switchback.formula.compile;

import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** lower ≤ form ≤ upper, by entry. A missing bound is infinite. */
final class BoundedForm {
  private final LinearForm form;
  private final double[] lower;
  private final double[] upper;
  private final Lazy<double[]> constant;

  BoundedForm(LinearForm form, double[] lower, double[] upper) {
    this.form = form;
    this.lower = lower;
    this.upper = upper;
    constant = new Lazy<>(form::constant);
  }

  LinearForm form() {
    return form;
  }

  double[] lower() {
    return lower;
  }

  double[] upper() {
    return upper;
  }

  boolean hasLower() {
    return Arrays.stream(lower).anyMatch(Double::isFinite);
  }

  boolean hasUpper() {
    return Arrays.stream(upper).anyMatch(Double::isFinite);
  }

  /** Whether some entry's lower bound lies above its upper one. */
  boolean isCrossed() {
    return IntStream.range(0, lower.length).anyMatch(i -> lower[i] > upper[i]);
  }

  BoundedForm onlyLower() {
    return new BoundedForm(form, lower, Vectors.filled(upper.length, Double.POSITIVE_INFINITY));
  }

  BoundedForm onlyUpper() {
    return new BoundedForm(form, Vectors.filled(lower.length, Double.NEGATIVE_INFINITY), upper);
  }

  /** Whether each entry is a multiple of one variable, plus a constant. */
  boolean boundsVariables() {
    return form.isExplicit() && form.coefficients().isMonomial();
  }

  /** The bound that such an entry sets on its variable. */
  double variableBound(int entry, boolean isUpper) {
    double factor = form.coefficients().value(entry);
    return ((isUpper == (factor > 0) ? upper : lower)[entry] - constant.get()[entry]) / factor
        + 0.0;
  }
}
