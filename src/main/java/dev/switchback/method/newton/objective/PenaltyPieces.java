package dev.switchback.method.newton.objective;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers pieces into a {@link Penalty}, and shares its subgradient out among them again. */
final class PenaltyPieces {
  private final Penalty own;
  private final List<int[]> groups = new ArrayList<>();
  private final List<Double> groupWeights = new ArrayList<>();

  /** Rows of kinked losses whose kinks disagree, or groups that overlap, make no penalty. */
  private boolean separable = true;

  PenaltyPieces(int dimension) {
    own = Penalty.none(dimension);
  }

  /** Takes the piece if it is a sum of kinked losses of single variables, or a norm of some. */
  boolean add(Piece piece) {
    if (piece.shape() instanceof Shape.EuclideanNorm norm) {
      boolean plain = norm.matrix().isIdentity() && Vectors.maxAbs(norm.offsets()) == 0;
      if (plain) {
        addGroup(piece);
      }
      return plain;
    }
    if (!(piece.shape() instanceof Shape.Losses shape
        && shape.reduction().additive()
        && shape.loss() instanceof KinkedLoss loss
        && shape.rows().matrix() instanceof SparseMatrix matrix
        && hasOneEntryInEachRow(matrix))) {
      return false;
    }
    for (int i = 0; i < matrix.rows(); i++) {
      int j = piece.over().index(matrix.column(i));
      double entry = shape.rows().sign(i) * matrix.value(i);
      double factor = piece.weight() * shape.weights()[i] * entry;
      if (factor != 0) {
        // Adding 0 turns −0 into 0, which is what a user should read.
        double kink = shape.rows().offsets()[i] / entry + 0.0;
        separable &= own.left()[j] == own.right()[j] || own.kink()[j] == kink;
        own.kink()[j] = kink;
        own.left()[j] += Math.min(factor * loss.left(), factor * loss.right());
        own.right()[j] += Math.max(factor * loss.left(), factor * loss.right());
      }
    }
    return true;
  }

  private static boolean hasOneEntryInEachRow(SparseMatrix matrix) {
    for (int i = 0; i < matrix.rows(); i++) {
      if (matrix.start(i + 1) != i + 1 || matrix.value(i) == 0) {
        return false;
      }
    }
    return true;
  }

  private void addGroup(Piece piece) {
    int[] members = new int[piece.over().size()];
    Arrays.setAll(members, piece.over()::index);
    for (int j : members) {
      separable &= own.groupOf()[j] < 0;
      own.groupOf()[j] = groups.size();
    }
    groups.add(members);
    groupWeights.add(piece.weight());
  }

  /** The pieces taken and the box together, or null if they are not separable. */
  @Nullable Penalty on(Box box) {
    for (int[] group : groups) {
      for (int j : group) {
        separable &= own.kink()[j] == 0 && isCone(box.lower()[j]) && isCone(box.upper()[j]);
      }
    }
    double[] weights = groupWeights.stream().mapToDouble(weight -> weight).toArray();
    return separable
        ? new Penalty(
            box.lower(),
            box.upper(),
            own.kink(),
            own.left(),
            own.right(),
            own.groupOf(),
            groups.toArray(int[][]::new),
            weights)
        : null;
  }

  private static boolean isCone(double bound) {
    return bound == 0 || Double.isInfinite(bound);
  }

  /** The multipliers with which one of h's pieces helps to cancel the gradient at x. */
  static PieceDual dual(Piece piece, Penalty h, double[] x, double[] gradient) {
    Selection over = piece.over();
    if (!(piece.shape() instanceof Shape.Losses shape)) {
      double[] u = new double[over.size()];
      Arrays.setAll(u, k -> -h.residual(over.index(k), x[over.index(k)], gradient[over.index(k)]));
      return PieceDual.of(u);
    }
    SparseMatrix matrix = (SparseMatrix) shape.rows().matrix();
    KinkedLoss loss = (KinkedLoss) shape.loss();
    double[] u = new double[matrix.rows()];
    for (int i = 0; i < u.length; i++) {
      int j = over.index(matrix.column(i));
      // Where the subgradient lies between left_j and right_j, from 0 to 1.
      double share = x[j] > h.kink()[j] ? 1 : 0;
      if (x[j] == h.kink()[j] && h.left()[j] < h.right()[j]) {
        share =
            Math.max(0, Math.min(1, (-gradient[j] - h.left()[j]) / (h.right()[j] - h.left()[j])));
      }
      share = shape.rows().sign(i) * matrix.value(i) > 0 ? share : 1 - share;
      u[i] =
          piece.weight()
              * shape.weights()[i]
              * (loss.left() + share * (loss.right() - loss.left()));
    }
    return PieceDual.of(u);
  }
}
