package dev.switchback.verify.duality;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.dense.DenseKernels;

/** constant + ⟨gradient, x⟩ as it is summed, with the magnitudes that its rounding follows. */
final class AffineSum {
  /** Each product and each compensated sum is off by at most a few of these. */
  private static final double ROUNDING = 2 * Math.ulp(1.0);

  final double[] anchor;
  final double[] gradient;
  final double[] magnitudes;

  /** The factors of (x_j − anchor_j)² that may be added to the sum, as it lies that far below. */
  final double[] ridge;

  private double constant;
  private double compensation;
  private double magnitude;

  AffineSum(double[] anchor) {
    this.anchor = anchor;
    gradient = new double[anchor.length];
    ridge = new double[anchor.length];
    magnitudes = new double[anchor.length];
  }

  /** Spoils the sum unless the condition holds, and returns the condition. */
  boolean require(boolean condition) {
    constant = condition ? constant : Double.NaN;
    return condition;
  }

  /** Knuth's two-sum keeps the error from growing with the number of rows. */
  void addConstant(double part) {
    double total = constant + part;
    double added = total - constant;
    compensation += (constant - (total - added)) + (part - added);
    constant = total;
    magnitude += Math.abs(part);
  }

  /** Adds factor·⟨coefficients, x[over]⟩. */
  void addLinear(double factor, double[] coefficients, Selection over) {
    for (int j = 0; j < coefficients.length; j++) {
      gradient[over.index(j)] += factor * coefficients[j];
      magnitudes[over.index(j)] += Math.abs(factor * coefficients[j]);
    }
  }

  /** Adds ⟨u, A·x[over] − b⟩. */
  void addResiduals(Matrix matrix, Selection over, double[] u, double[] offsets) {
    for (int i = 0; i < u.length; i++) {
      addConstant(-u[i] * offsets[i]);
    }
    addRows(matrix, over, u);
  }

  /** Adds ⟨u, A·x[over]⟩, and returns Aᵀu. */
  double[] addRows(Matrix matrix, Selection over, double[] u) {
    double[] sums = new double[matrix.columns()];
    double[] sizes = new double[sums.length];
    DenseKernels.addTransposedWithMagnitudes(matrix, u, sums, sizes);
    for (int j = 0; j < sums.length; j++) {
      gradient[over.index(j)] += sums[j];
      magnitudes[over.index(j)] += sizes[j];
    }
    return sums;
  }

  /** The value at the anchor, less the allowance for rounding. It ends the sum. */
  double value() {
    double moved = 0;
    for (int j = 0; j < anchor.length; j++) {
      moved += magnitudes[j] * Math.abs(anchor[j]);
      addConstant(gradient[j] * anchor[j]);
    }
    return constant + compensation - ROUNDING * (magnitude + moved);
  }
}
