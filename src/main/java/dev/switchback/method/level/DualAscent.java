package dev.switchback.method.level;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.Norm;
import dev.switchback.linalg.Gram;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.KinkedSum;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Coordinate ascent on the dual of Σ w_i·ℓ(r_i) + Σ ridge_j·x_j², for a kinked ℓ. Any subgradients
 * α_i between the kink's two give the cut Σ w_i·α_i·r_i, and the point that minimises it plus the
 * ridge. A variable without a ridge, such as an intercept, is tied to its last value instead.
 */
final class DualAscent {
  private final KinkedSum sum;
  private final LossRows rows;
  private final KinkedLoss loss;
  private final Matrix matrix;
  private final double[] weights;
  private final double[] subgradients;

  /** 1/(2·ridge_j): how far x_j moves against a unit of the cut's gradient. */
  private final double[] softness;

  /** w_i·Σ_j softness_j·a_ij²: how far r_i moves against a unit of α_i. */
  private final double[] curvatures;

  private final double[] point;
  private final int[] order;
  private final SplittableRandom random = new SplittableRandom(1);

  /** The variable without a ridge, or −1. */
  final int free;

  private double freeAnchor;

  DualAscent(KinkedSum sum, double[] ridge) {
    this.sum = sum;
    rows = sum.rows;
    loss = sum.loss;
    matrix = rows.matrix();
    weights = sum.weights;
    subgradients = new double[weights.length];
    order = IntStream.range(0, weights.length).toArray();
    point = new double[ridge.length];
    softness = Arrays.stream(ridge).map(r -> r > 0 ? 0.5 / r : 0).toArray();
    free = IntStream.range(0, ridge.length).filter(j -> ridge[j] == 0).findFirst().orElse(-1);
    if (free >= 0) {
      double[] squares = Gram.diagonal(matrix, weights);
      softness[free] =
          squares[free] > 0
              ? Tuning.FREE_SHARE * Vectors.dot(squares, softness) / squares[free]
              : 0;
    }
    curvatures =
        Norm.scaled(Arrays.stream(softness).map(each -> 1 / each).toArray()).rowNorms(matrix);
    Arrays.setAll(curvatures, i -> weights[i] * curvatures[i] * curvatures[i]);
  }

  double[] point() {
    return point;
  }

  /** Improves the subgradients, and returns their cut. */
  Cut improve(BooleanSupplier interrupted) {
    int undecided = sweep(order.length, interrupted);
    double work = Tuning.EXTRA_WORK * order.length;
    for (int k = 0; k < Tuning.EXTRA_SWEEPS && work > 0; k++) {
      work -= undecided;
      undecided = sweep(undecided, interrupted);
    }
    // Summed afresh, so that it has none of the rounding that the point has gathered.
    return sum.cut(subgradients);
  }

  /** Visits the first rows of the order at random, and gathers those that moved at its front. */
  private int sweep(int count, BooleanSupplier interrupted) {
    int moved = 0;
    for (int k = 0; k < count && (k % 1024 != 0 || !interrupted.getAsBoolean()); k++) {
      int chosen = k + random.nextInt(count - k);
      int row = order[chosen];
      order[chosen] = order[k];
      order[k] = row;
      if (ascend(row)) {
        order[k] = order[moved];
        order[moved++] = row;
      }
    }
    if (free >= 0) {
      double pulled = point[free] - freeAnchor;
      freeAnchor = point[free];
      point[free] += pulled;
    }
    return moved;
  }

  private boolean ascend(int row) {
    double residual = rows.sign(row) * matrix.rowDot(row, point) - rows.offsets()[row];
    double best =
        residual == 0 ? subgradients[row] : subgradients[row] + residual / curvatures[row];
    best = Math.max(loss.left(), Math.min(loss.right(), best));
    double change = best - subgradients[row];
    subgradients[row] = best;
    if (change != 0) {
      matrix.addRow(row, -change * weights[row] * rows.sign(row), softness, point);
    }
    return change != 0;
  }
}
