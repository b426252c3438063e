package dev.switchback.method.conic.form;

import dev.switchback.method.conic.Curve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The bounds and smooth losses of single columns, for an engine that keeps them out of the cones. A
 * conic point then lists the losses' multipliers after those of its rows.
 */
public final class SeparablePart {
  /** Such an engine may couple the rows of a cone up to this size, so no dense block holds them. */
  public static final int SMALL_CONE = 4;

  private final List<Curve> curves = new ArrayList<>();
  private double[] lower = {};
  private double[] upper = {};
  private int losses;

  SeparablePart() {}

  /** sign·(x_column − bound) ≥ 0. */
  void addBound(int column, double sign, double bound) {
    grow(column + 1);
    if (sign > 0) {
      lower[column] = Math.max(lower[column], bound);
    } else {
      upper[column] = Math.min(upper[column], bound);
    }
  }

  private void grow(int columns) {
    int before = lower.length;
    if (columns > before) {
      lower = Arrays.copyOf(lower, Math.max(columns, 2 * before));
      upper = Arrays.copyOf(upper, lower.length);
      Arrays.fill(lower, before, lower.length, Double.NEGATIVE_INFINITY);
      Arrays.fill(upper, before, upper.length, Double.POSITIVE_INFINITY);
    }
  }

  /** Adds the curve with the bounds of its domain, and returns the number of its first loss. */
  int add(Curve curve) {
    int count = curve.columns().length;
    for (int k = 0; k < count && curve.loss().nonNegativeDomain(); k++) {
      addBound(curve.columns()[k], curve.factors()[k], curve.offsets()[k] / curve.factors()[k]);
    }
    curves.add(curve);
    losses += count;
    return losses - count;
  }

  /** So many of the losses' multipliers, from the given one on. */
  double[] multipliers(double[] z, int first, int count) {
    return Arrays.copyOfRange(z, z.length - losses + first, z.length - losses + first + count);
  }

  public List<Curve> curves() {
    return curves;
  }

  /** The lower bounds of so many columns. */
  public double[] lower(int columns) {
    grow(columns);
    return Arrays.copyOf(lower, columns);
  }

  public double[] upper(int columns) {
    grow(columns);
    return Arrays.copyOf(upper, columns);
  }
}
