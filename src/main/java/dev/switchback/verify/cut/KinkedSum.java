package dev.switchback.verify.cut;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.Magnitudes;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Vectors;
import dev.switchback.verify.data.Rounding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An objective whose evaluated part is Σ w_i·ℓ(r_i) over all the variables, for a piecewise linear
 * ℓ ≥ 0. Any subgradients α_i of ℓ at its kink give the cut Σ w_i·α_i·r_i.
 */
public final class KinkedSum {
  public final LossRows rows;
  public final KinkedLoss loss;

  /** w. */
  public final double[] weights;

  private final Part part;
  private final Magnitudes magnitudes;

  private KinkedSum(Part part, Piece piece, Shape.Losses shape, KinkedLoss loss) {
    this.part = part;
    this.loss = loss;
    rows = shape.rows();
    weights = shape.weights().clone();
    Vectors.scale(piece.weight(), weights);
    magnitudes = new Magnitudes(rows.matrix(), false);
  }

  /** Null unless the part is such a sum. */
  public static @Nullable KinkedSum of(Part part, int dimension) {
    List<Piece> pieces = part.evaluated == null ? List.of() : Piece.of(part.evaluated, dimension);
    return pieces.size() == 1
            && pieces.get(0).over().whole()
            && pieces.get(0).shape() instanceof Shape.Losses shape
            && shape.reduction().additive()
            && shape.loss() instanceof KinkedLoss loss
            && loss.floor() == 0
        ? new KinkedSum(part, pieces.get(0), shape, loss)
        : null;
  }

  /** The cut for these α_i, each moved into the loss's range first. */
  public Cut cut(double[] subgradients) {
    double[] factors = new double[weights.length];
    double value = 0;
    double size = 0;
    for (int i = 0; i < factors.length; i++) {
      double share = weights[i] * Math.max(loss.left(), Math.min(loss.right(), subgradients[i]));
      factors[i] = share * rows.sign(i);
      value -= share * rows.offsets()[i];
      size += Math.abs(share * rows.offsets()[i]);
    }
    double[] gradient = new double[rows.matrix().columns()];
    double[] cancelled = new double[gradient.length];
    rows.matrix().addTransposed(0, factors.length, factors, gradient);
    magnitudes.add(factors, cancelled);
    return new Cut(
        part,
        gradient,
        gradient,
        cancelled,
        new double[gradient.length],
        value - Rounding.EVALUATION * size);
  }
}
