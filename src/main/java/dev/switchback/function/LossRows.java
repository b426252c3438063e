package dev.switchback.function;

import dev.switchback.Internal;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.function.loss.SoftplusLoss;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The losses ℓ(r_i) of the residuals r_i = s_i·⟨a_i,x⟩ − b_i, where each sign s_i is 1 or −1. */
public final class LossRows extends Rows {
  private final Matrix matrix;
  private final double[] offsets;
  private final Loss loss;
  private final double @Nullable [] signs;
  private final double @Nullable [] least;
  private double @Nullable [] record;

  /** ℓ(⟨a_i,x⟩ − b_i). */
  public LossRows(Matrix matrix, double[] offsets, Loss loss) {
    this(matrix, offsets, loss, null, null);
  }

  private LossRows(
      Matrix matrix,
      double[] offsets,
      Loss loss,
      double @Nullable [] signs,
      double @Nullable [] least) {
    this.matrix = matrix;
    this.offsets = offsets;
    this.loss = loss;
    this.signs = signs;
    this.least = least;
  }

  /** ℓ(s_i·⟨a_i,x⟩ − b_i), for signs s of 1 and −1. */
  public static LossRows signed(Matrix matrix, double[] signs, double[] offsets, Loss loss) {
    return new LossRows(matrix, offsets, loss, signs, null);
  }

  /** max(0, 1 − y_i·⟨a_i,x⟩), for labels of 1 and −1. */
  public static LossRows hinge(Matrix matrix, double[] labels) {
    double[] offsets = Vectors.filled(labels.length, -1);
    return new LossRows(matrix, offsets, KinkedLoss.POSITIVE_PART, negated(labels), null);
  }

  /** log(1 + exp(−y_i·⟨a_i,x⟩)), for labels of 1 and −1. */
  public static LossRows logistic(Matrix matrix, double[] labels) {
    double[] offsets = new double[labels.length];
    return new LossRows(matrix, offsets, new SoftplusLoss(), negated(labels), null);
  }

  /**
   * −log(⟨a_i,x⟩ − b_i), where the domain keeps row i's residual at least least[i], which may be
   * −∞.
   */
  public static LossRows negativeLog(Matrix matrix, double[] offsets, double[] least) {
    return new LossRows(matrix, offsets, new NegativeLogLoss(), null, least);
  }

  private static double[] negated(double[] labels) {
    return Arrays.stream(labels).map(label -> -label).toArray();
  }

  @Override
  public Matrix matrix() {
    return matrix;
  }

  public Loss loss() {
    return loss;
  }

  /** b. */
  public double[] offsets() {
    return offsets;
  }

  public double sign(int row) {
    return signs == null ? 1 : signs[row];
  }

  /** A copy of the chosen rows, in place of an old one. The caller closes its matrix. */
  LossRows select(int[] chosen, @Nullable Rows old) {
    return new LossRows(
        old == null ? matrix.select(chosen) : matrix.select(chosen, old.matrix()),
        Vectors.pick(offsets, chosen),
        loss,
        signs == null ? null : Vectors.pick(signs, chosen),
        least == null ? null : Vectors.pick(least, chosen));
  }

  /** The same rows, which leave each evaluation's residuals in the array. */
  @Internal
  public LossRows recordingTo(double[] residuals) {
    LossRows twin = new LossRows(matrix, offsets, loss, signs, least);
    twin.record = residuals;
    return twin;
  }

  /** The typical size of the loss's derivative. */
  public double slopeScale() {
    if (least == null) {
      return loss.growth(0).within(1);
    }
    // −log r has the slope 1/r, where r is about the size of the row's entries.
    double[] lengths = Norm.ONE_INFINITY.rowNorms(matrix);
    return lengths.length / (Vectors.sum(lengths) + Arrays.stream(least).filter(r -> r > 0).sum());
  }

  /** Whether the domain alone keeps every residual well above 0, beside the size of its row. */
  @Internal
  public boolean staysClearOfZero() {
    if (least == null || !Arrays.stream(least).allMatch(r -> r > 0)) {
      return false;
    }
    double[] lengths = Norm.ONE_INFINITY.rowNorms(matrix);
    return IntStream.range(0, least.length).allMatch(i -> least[i] > 1e-3 * lengths[i]);
  }

  /** Writes the residuals of the rows from ≤ i &lt; to. */
  void residuals(int from, int to, double[] x, double[] out) {
    matrix.multiply(from, to, x, out);
    applySigns(from, to, out);
    for (int i = from; i < to; i++) {
      out[i] -= offsets[i];
    }
  }

  @Override
  @Internal
  public void evaluate(int from, int to, double[] x, double[] losses, double[] derivatives) {
    residuals(from, to, x, losses);
    if (record != null) {
      System.arraycopy(losses, from, record, from, to - from);
    }
    loss.apply(from, to, losses, derivatives);
  }

  @Override
  @Internal
  public void addDirections(int from, int to, double[] x, double[] factors, double[] slope) {
    applySigns(from, to, factors);
    matrix.addTransposed(from, to, factors, slope);
  }

  private void applySigns(int from, int to, double[] values) {
    if (signs != null) {
      for (int i = from; i < to; i++) {
        values[i] *= signs[i];
      }
    }
  }

  @Override
  double evaluateRow(int row, double[] x, double factor, double[] slope) {
    double residual = sign(row) * matrix.rowDot(row, x) - offsets[row];
    double derivative = factor * sign(row) * loss.derivative(residual);
    if (derivative != 0) {
      matrix.addRow(row, derivative, slope);
    }
    return loss.value(residual);
  }

  @Override
  void growth(Norm norm, double[] constants, double[] linears) {
    double[] lengths = norm.rowNorms(matrix);
    for (int i = 0; i < lengths.length; i++) {
      Growth derivative = derivativeGrowth(i).times(lengths[i]);
      constants[i] = derivative.constant();
      linears[i] = derivative.linear() * lengths[i];
    }
  }

  @Override
  Growth growthOfSum(Norm norm, double[] weights) {
    double[] columnSums = new double[matrix.columns()];
    double squares = 0;
    double linear = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        Growth derivative = derivativeGrowth(i);
        double share = weights[i] * derivative.constant();
        matrix.forEachEntry(i, (j, value) -> columnSums[j] += share * Math.abs(value));
        squares += share * derivative.constant();
        linear = Math.max(linear, derivative.linear());
      }
    }
    double gain = norm.gain(matrix, weights);
    double constant = norm.dual(columnSums);
    double spectral = gain * Math.sqrt(squares);
    return new Growth(
        spectral < constant ? spectral : constant, linear == 0 ? 0 : linear * gain * gain);
  }

  /** The bound |ℓ′(r_i)| ≤ constant + linear·|⟨a_i,x⟩|. */
  private Growth derivativeGrowth(int row) {
    Growth growth = loss.growth(least == null ? Double.NEGATIVE_INFINITY : least[row]);
    return new Growth(growth.within(Math.abs(offsets[row])), growth.linear());
  }

  @Override
  double floor() {
    return loss.floor();
  }

  @Override
  Shape shape(Reduction reduction, double[] weights) {
    return loss instanceof ConicLoss conic
        ? new Shape.Losses(this, conic, reduction, weights)
        : new Shape.Oracle();
  }
}
