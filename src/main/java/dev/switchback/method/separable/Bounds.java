package dev.switchback.method.separable;

import dev.switchback.function.structure.Cone;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.interior.cones.Pair;
import dev.switchback.method.interior.cones.ProductCone;
import java.util.Arrays;
import java.util.List;

/**
 * The finite bounds of the columns, which x never leaves. Each has a slack s = factor·(x_j − bound)
 * and a multiplier z, and a step obeys Δs + (s/z)·Δz = −shift.
 */
final class Bounds {
  final Pair pair;
  final ProductCone cone;
  private final double[] lower;
  private final double[] upper;
  private final int[] columns;

  /** ±1, or less for a bound beyond 1, so that a far one weighs little in the start. */
  private final double[] factors;

  Bounds(double[] lower, double[] upper) {
    this.lower = lower;
    this.upper = upper;
    int[] at = new int[2 * lower.length];
    double[] signed = new double[at.length];
    int count = 0;
    for (int j = 0; j < lower.length; j++) {
      at[count] = j;
      signed[count] = 1 / Math.max(1, Math.abs(lower[j]));
      count += signed[count] == 0 ? 0 : 1;
      at[count] = j;
      signed[count] = -1 / Math.max(1, Math.abs(upper[j]));
      count += signed[count] == 0 ? 0 : 1;
    }
    columns = Arrays.copyOf(at, count);
    factors = Arrays.copyOf(signed, count);
    pair = Pair.zeros(count);
    cone = new ProductCone(List.of(new Segment(0, count, Cone.NON_NEGATIVE)), count);
  }

  int count() {
    return columns.length;
  }

  private double bound(int k) {
    return factors[k] > 0 ? lower[columns[k]] : upper[columns[k]];
  }

  /** Adds half of each slack's square to ½·xᵀDx − ⟨right, x⟩. */
  void addSquares(double[] diagonal, double[] right) {
    for (int k = 0; k < columns.length; k++) {
      diagonal[columns[k]] += factors[k] * factors[k];
      right[columns[k]] += factors[k] * factors[k] * bound(k);
    }
  }

  void findSlacks(double[] x) {
    for (int k = 0; k < columns.length; k++) {
      pair.s()[k] = factors[k] * (x[columns[k]] - bound(k));
    }
  }

  /** Moves x so far inside, or as far as a narrow range allows. */
  void enter(double[] x, double margin) {
    for (int j = 0; j < x.length; j++) {
      double room = Math.min(margin, (upper[j] - lower[j]) / 4);
      x[j] = Math.min(Math.max(x[j], lower[j] + room), upper[j] - room);
    }
    findSlacks(x);
  }

  /** out = factor·Δs. */
  void findChanges(double factor, double[] dx, double[] out) {
    for (int k = 0; k < columns.length; k++) {
      out[k] = factor * factors[k] * dx[columns[k]];
    }
  }

  void addGradient(double[] out) {
    double[] z = pair.z();
    for (int k = 0; k < columns.length; k++) {
      out[columns[k]] -= factors[k] * z[k];
    }
  }

  void addCurvature(double[] diagonal) {
    double[] s = pair.s();
    double[] z = pair.z();
    for (int k = 0; k < columns.length; k++) {
      diagonal[columns[k]] += factors[k] * factors[k] * z[k] / s[k];
    }
  }

  /** Subtracts the change that a step of 0 would make in the gradient. */
  void aim(double[] shift, double[] right) {
    double[] s = pair.s();
    double[] z = pair.z();
    for (int k = 0; k < columns.length; k++) {
      right[columns[k]] -= factors[k] * shift[k] * z[k] / s[k];
    }
  }

  /** The step in the slacks and multipliers that goes with Δx. */
  void follow(double[] dx, double[] shift, Pair step) {
    double[] s = pair.s();
    double[] z = pair.z();
    double[] ds = step.s();
    double[] dz = step.z();
    findChanges(1, dx, ds);
    for (int k = 0; k < ds.length; k++) {
      dz[k] = -(ds[k] + shift[k]) * z[k] / s[k];
    }
  }
}
