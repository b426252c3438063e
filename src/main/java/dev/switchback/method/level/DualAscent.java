package dev.switchback.method.level;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.RowTerm;
import dev.switchback.linalg.Gram;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Coordinate ascent on the dual of Σ w_i·ℓ(r_i) + Σ ridge_j·x_j², for a kinked ℓ. Any slopes α_i
 * between the kink's two give the cut Σ w_i·α_i·r_i, and the point that minimises it plus the
 * ridge. A variable without a ridge, such as an intercept, is tied to its last value instead.
 */
final class DualAscent {
  /** After a sweep of all rows, the undecided ones are swept for at most this much work again. */
  private static final double EXTRA_WORK = 4;

  private static final int EXTRA_SWEEPS = 50;

  /** The share of a row's curvature that the variable without a ridge is given. */
  private static final double FREE_SHARE = 0.03;

  private final Part part;
  private final LossRows rows;
  private final KinkedLoss loss;
  private final Matrix matrix;
  private final double[] weights;
  private final double[] slopes;

  /** 1/(2·ridge_j): how far x_j moves against a unit of the cut's slope. */
  private final double[] softness;

  /** w_i·Σ_j softness_j·a_ij²: how far r_i moves against a unit of α_i. */
  private final double[] curvatures;

  private final double[] point;
  private final int[] order;
  private final SplittableRandom random = new SplittableRandom(1);

  /** The variable without a ridge, or −1. */
  final int free;

  private double freeAnchor;

  DualAscent(Part part, PlacedTerm placed, double[] ridge) {
    this.part = part;
    RowTerm term = (RowTerm) placed.term();
    rows = (LossRows) term.rows();
    loss = (KinkedLoss) rows.loss();
    matrix = rows.matrix();
    weights = term.weights().clone();
    Vectors.scale(placed.weight(), weights);
    slopes = new double[weights.length];
    order = IntStream.range(0, weights.length).toArray();
    point = new double[ridge.length];
    softness = Arrays.stream(ridge).map(r -> r > 0 ? 0.5 / r : 0).toArray();
    free = IntStream.range(0, ridge.length).filter(j -> ridge[j] == 0).findFirst().orElse(-1);
    if (free >= 0) {
      double[] squares = Gram.diagonal(matrix, weights);
      softness[free] =
          squares[free] > 0 ? FREE_SHARE * Vectors.dot(squares, softness) / squares[free] : 0;
    }
    curvatures = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      int row = i;
      matrix.forEachEntry(i, (j, value) -> curvatures[row] += softness[j] * value * value);
      curvatures[i] *= weights[i];
    }
  }

  /** Whether the term is a sum of losses whose slopes on the two sides of a kink enclose 0. */
  static boolean suits(PlacedTerm placed) {
    return placed.over().whole()
        && placed.term() instanceof RowTerm term
        && term.reduction().additive()
        && term.rows() instanceof LossRows rows
        && rows.loss() instanceof KinkedLoss loss
        && loss.floor() == 0;
  }

  double[] point() {
    return point;
  }

  /** Improves the slopes, and returns their cut. */
  Cut improve(BooleanSupplier interrupted) {
    int undecided = sweep(order.length, interrupted);
    double work = EXTRA_WORK * order.length;
    for (int k = 0; k < EXTRA_SWEEPS && work > 0; k++) {
      work -= undecided;
      undecided = sweep(undecided, interrupted);
    }
    return cut();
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
    double best = residual == 0 ? slopes[row] : slopes[row] + residual / curvatures[row];
    best = Math.max(loss.left(), Math.min(loss.right(), best));
    double change = best - slopes[row];
    slopes[row] = best;
    if (change != 0) {
      matrix.addRow(row, -change * weights[row] * rows.sign(row), softness, point);
    }
    return change != 0;
  }

  /** Summed afresh, so that it owes nothing to the rounding that the point has gathered. */
  private Cut cut() {
    double[] factors = new double[slopes.length];
    double value = 0;
    double size = 0;
    for (int i = 0; i < factors.length; i++) {
      factors[i] = weights[i] * slopes[i] * rows.sign(i);
      value -= weights[i] * slopes[i] * rows.offsets()[i];
      size += Math.abs(factors[i] * rows.offsets()[i]);
    }
    double[] slope = new double[point.length];
    matrix.addTransposed(0, factors.length, factors, slope);
    return new Cut(
        part, slope, slope, new double[point.length], value - 4 * Cut.ROUNDING * size, null);
  }
}
