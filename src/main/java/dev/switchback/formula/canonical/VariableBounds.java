package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.model.ModelDomain;
import dev.switchback.model.data.VectorSource;
import java.util.Arrays;

/** The bounds of the variables so far, the auxiliary ones included. */
public final class VariableBounds {
  private double[] lower = new double[0];
  private double[] upper = new double[0];
  private int count;

  public int count() {
    return count;
  }

  /** Adds free variables, and returns the position of the first. */
  int add(int more) {
    int first = count;
    count += more;
    if (count > lower.length) {
      lower = Arrays.copyOf(lower, Math.max(count, first + first / 2));
      upper = Arrays.copyOf(upper, lower.length);
    }
    Arrays.fill(lower, first, count, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, first, count, Double.POSITIVE_INFINITY);
    return first;
  }

  public double lower(int variable) {
    return lower[variable];
  }

  public double upper(int variable) {
    return upper[variable];
  }

  /** Applies a bound, unless it leaves no value. Returns whether it now holds. */
  public boolean tighten(int variable, boolean isUpper, double bound) {
    if (isUpper ? bound < lower[variable] : bound > upper[variable]) {
      return false;
    } else if (isUpper) {
      upper[variable] = Math.min(upper[variable], bound);
    } else {
      lower[variable] = Math.max(lower[variable], bound);
    }
    return true;
  }

  /** Bounds each variable that is alone in an entry. Returns whether that covers every entry. */
  boolean keepNonNegative(LinearForm form) {
    if (!form.isExplicit()) {
      return false;
    }
    CompressedRows rows = form.coefficients();
    double[] constant = form.constant();
    boolean all = true;
    for (int i = 0; i < rows.rows(); i++) {
      double factor = rows.length(i) == 1 ? rows.value(rows.start(i)) : 0;
      all &=
          rows.length(i) == 0
              ? constant[i] >= 0
              : factor != 0
                  && tighten(rows.column(rows.start(i)), factor < 0, 0 - constant[i] / factor);
    }
    return all;
  }

  public ModelDomain toDomain() {
    return new ModelDomain.Bounds(
        count,
        VectorSource.of(Arrays.copyOf(lower, count)),
        VectorSource.of(Arrays.copyOf(upper, count)));
  }
}
