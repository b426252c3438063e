package dev.switchback.method.polish;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Separable;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/**
 * For each variable, the nearest value at which it would sit on a bound or on the kink of a
 * penalty. The variables of one Euclidean norm reach theirs together.
 */
final class Kinks {
  final double[] values;

  /** In the data's column scales; +∞ for a variable without any. */
  final double[] distances;

  /** The variables of a loss whose slope is infinite at its domain's edge, as an entropy's is. */
  final BitSet repelled = new BitSet();

  private final double[] x;
  private final double[] scales;

  Kinks(Program program, double[] x, double[] scales) {
    this.x = x;
    this.scales = scales;
    values = x.clone();
    distances = Vectors.filled(x.length, Double.POSITIVE_INFINITY);
    Box box = Separable.bounds(program.domain());
    for (int j = 0; j < x.length; j++) {
      offer(j, box.lower()[j]);
      offer(j, box.upper()[j]);
      offer(j, program.domain() instanceof L1Ball ? 0 : Double.NaN);
    }
    addPenalties(program.objective());
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof LinearConstraint linear) {
        addRows(linear.matrix(), linear.over(), linear::lower);
        addRows(linear.matrix(), linear.over(), linear::upper);
      } else if (constraint instanceof ConvexConstraint convex) {
        addPenalties(convex.term());
      }
    }
  }

  private void offer(int j, double value) {
    offer(j, value, Math.abs(x[j] - value) * scales[j]);
  }

  private void offer(int j, double value, double distance) {
    if (distance < distances[j]) {
      distances[j] = distance;
      // Adding 0 turns −0 into 0.
      values[j] = value + 0.0;
    }
  }

  private void addPenalties(Term function) {
    for (Piece piece : Piece.of(function, x.length)) {
      if (piece.shape() instanceof Shape.EuclideanNorm norm) {
        addGroup(norm, piece.over());
      } else if (piece.shape() instanceof Shape.Losses losses
          && losses.reduction().additive()
          && losses.loss() instanceof KinkedLoss kinked
          && kinked.left() < kinked.right()) {
        LossRows rows = losses.rows();
        addRows(rows.matrix(), piece.over(), i -> rows.offsets()[i] / rows.sign(i));
      } else if (piece.shape() instanceof Shape.Losses losses
          && losses.reduction().additive()
          && losses.loss().nonNegativeDomain()
          && losses.rows().matrix().isIdentity()) {
        addRepelled(losses, piece.over());
      }
    }
  }

  private void addRepelled(Shape.Losses losses, Selection over) {
    for (int k = 0; k < over.size(); k++) {
      int j = over.index(k);
      if (losses.weights()[k] > 0
          && losses.rows().sign(k) * values[j] == losses.rows().offsets()[k]) {
        repelled.set(j);
      }
    }
  }

  /** Offers the value at which each row with one entry reaches its level. */
  private void addRows(Matrix matrix, Selection over, IntToDoubleFunction level) {
    for (int i = 0; i < matrix.rows() && mayHaveShortRows(matrix); i++) {
      int k = onlyColumn(matrix, i);
      if (k >= 0) {
        offer(over.index(k), level.applyAsDouble(i) / matrix.get(i, k));
      }
    }
  }

  private void addGroup(Shape.EuclideanNorm norm, Selection over) {
    Matrix matrix = norm.matrix();
    int[] members = new int[matrix.rows()];
    double[] centre = new double[members.length];
    double farthest = 0;
    for (int i = 0; i < members.length; i++) {
      int k = onlyColumn(matrix, i);
      if (k < 0) {
        return;
      }
      members[i] = over.index(k);
      centre[i] = norm.offsets()[i] / matrix.get(i, k);
      farthest = Math.max(farthest, Math.abs(x[members[i]] - centre[i]) * scales[members[i]]);
    }
    for (int i = 0; i < members.length; i++) {
      offer(members[i], centre[i], farthest);
    }
  }

  /** A tall dense matrix is data, and not worth a pass. */
  private static boolean mayHaveShortRows(Matrix matrix) {
    return matrix instanceof SparseMatrix || matrix.rows() <= 2 * matrix.columns();
  }

  /** The column of the row's one entry, or −1 if it has none or several. */
  private static int onlyColumn(Matrix matrix, int row) {
    if (matrix instanceof SparseMatrix sparse) {
      return sparse.start(row + 1) - sparse.start(row) == 1 ? sparse.column(sparse.start(row)) : -1;
    }
    int found = -1;
    for (int k = 0; k < matrix.columns(); k++) {
      if (matrix.get(row, k) != 0) {
        if (found >= 0) {
          return -1;
        }
        found = k;
      }
    }
    return found;
  }
}
