package dev.switchback.method.newton.objective;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.verify.duality.PieceDual;

/**
 * f*(−Ay) = −min over x of f(x) + ⟨Ay, x⟩, for a separable f with a variable for each row of A. Its
 * row multipliers are the −x that attain the minimum.
 */
final class ConjugatePart extends RowPart {
  private final SeparableSum primal;

  private ConjugatePart(Origin origin, SeparableSum primal) {
    super(origin);
    this.primal = primal;
  }

  static ConjugatePart of(SeparableSum primal, Matrix matrix) {
    return new ConjugatePart(Origin.whole(matrix, Selection.all(matrix.columns())), primal);
  }

  @Override
  RowPart on(int[] chosen) {
    return new ConjugatePart(copyOf(chosen), primal);
  }

  @Override
  public double evaluate(double[] y, double[] gradient) {
    double[] values = new double[Shards.MAX];
    DenseKernels.multiplyThenAddTransposed(
        matrix, y, multipliers, (shard, from, to) -> values[shard] += apply(from, to), gradient);
    corrected = null;
    return Vectors.sum(values);
  }

  /** Turns a block's prices into multipliers, and returns its part of the value. */
  private double apply(int from, int to) {
    double inflation = inflation();
    double sum = 0;
    for (int i = from; i < to; i++) {
      int j = sourceRow(i);
      residuals[i] = primal.residual(j, multipliers[i]);
      double held = primal.confine(j, residuals[i]);
      sum -= primal.value(j, held, multipliers[i]);
      multipliers[i] = -inflation * (held + primal.offset(j));
    }
    return inflation * sum;
  }

  /** A variable on a bound has none. Damping gives it a share of what it would have inside. */
  @Override
  double curvature(int row, double damping) {
    double held = primal.confine(row, residuals[row]);
    double inside = 1 / primal.curvature(row, held);
    return !Double.isFinite(inside) ? 0 : held == residuals[row] ? inside : damping * inside;
  }

  @Override
  public boolean quadratic() {
    return false;
  }

  @Override
  double corrected(int i, double product, double coupling) {
    int j = sourceRow(i);
    double held = primal.confine(j, source.residuals[j]);
    return -(primal.confine(j, held - curvatures[i] * product) + primal.offset(j));
  }

  @Override
  PieceDual dual(double[] u) {
    return PieceDual.of(u);
  }
}
