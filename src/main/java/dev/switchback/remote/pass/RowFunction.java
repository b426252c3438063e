package dev.switchback.remote.pass;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.Rows;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.Matrix;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A row term without its data.
 *
 * @param loss of the residual ⟨a_i,x⟩ − b_i; null for the distances ‖x − a_i‖₂
 * @param alpha as in {@link Reduction}
 * @param root whether the term is the square root of a sum of squares, which is a Euclidean norm
 */
public record RowFunction(@Nullable ConicLoss loss, Reduction.Kind kind, double alpha, boolean root)
    implements Serializable {
  public static final RowFunction NORM =
      new RowFunction(new SquaredLoss(), Reduction.Kind.SUM, 0, true);

  public static RowFunction of(@Nullable ConicLoss loss, Reduction reduction) {
    return new RowFunction(loss, reduction.kind(), reduction.alpha(), false);
  }

  /** Whether row weights multiply the losses before they are reduced, and are not shares. */
  public boolean scalesLosses() {
    return kind == Reduction.Kind.MAX || kind == Reduction.Kind.LOG_SUM_EXP;
  }

  /** The same kernels as a local term has. */
  public Rows rows(Matrix matrix, double[] offsets) {
    return loss == null ? new DistanceRows(matrix) : new LossRows(matrix, offsets, loss);
  }

  /**
   * How much the loss bends around a residual. It only decides which rows are worth keeping. A kink
   * counts as its jump in the derivative, spread over the distance to it.
   */
  double bend(double residual) {
    if (loss == null) {
      return 1;
    }
    double jump = loss.greatestSubgradient() - loss.leastSubgradient();
    if (Double.isInfinite(jump)) {
      return Math.max(
          loss.curvature(residual), loss.nonNegativeDomain() ? 0 : loss.curvature(-residual));
    }
    return jump == 0
        ? 0
        : jump / (Math.abs(residual) + (loss.smooth() ? jump / loss.curvature(0) : 0));
  }
}
