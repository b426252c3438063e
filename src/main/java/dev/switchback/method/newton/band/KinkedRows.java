package dev.switchback.method.newton.band;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.newton.objective.SplitObjective;
import java.util.stream.IntStream;

/**
 * Σ max(lower_i·r_i, upper_i·r_i) for r_i = scale_i·⟨a_i,x⟩ − offset_i − t. A row's multiplier lies
 * between its two slopes. A constraint has an infinite slope. The threshold t of a maximum or a
 * CVaR is one more variable, and is otherwise 0.
 */
abstract sealed class KinkedRows {
  final Matrix matrix;
  final Selection over;

  /** The threshold's place among the variables, or −1. */
  final int threshold;

  KinkedRows(Matrix matrix, Selection over, int threshold, int dimension) {
    this.matrix = matrix;
    this.over = Selection.of(dimension, IntStream.range(0, over.size()).map(over::index).toArray());
    this.threshold = threshold;
  }

  abstract double scale(int row);

  /** These three depend on the product ⟨a_i,x⟩ only in a constraint with two bounds. */
  abstract double offset(int row, double product);

  abstract double lower(int row, double product);

  abstract double upper(int row, double product);

  /** Whether the rows are data, whose residuals give the problem its scale. */
  abstract boolean isData();

  final double threshold(double[] x) {
    return threshold < 0 ? 0 : x[threshold];
  }

  /** A sum of kinked losses, or one linear side of the losses under a maximum or a CVaR. */
  static final class OfLosses extends KinkedRows {
    final Piece piece;
    final Shape.Losses shape;

    /** Of the residual, or of its excess over the threshold. */
    final KinkedLoss loss;

    private final LossRows rows;
    private final double[] weights;
    private final double side;
    private final boolean maximum;

    /**
     * @param side the slope of the loss that this stands for, or 1 in a sum
     */
    OfLosses(Piece piece, double side, int threshold, int dimension) {
      super(((Shape.Losses) piece.shape()).rows().matrix(), piece.over(), threshold, dimension);
      this.piece = piece;
      this.side = side;
      shape = (Shape.Losses) piece.shape();
      loss = threshold < 0 ? (KinkedLoss) shape.loss() : new KinkedLoss(0, 1);
      rows = shape.rows();
      weights = shape.weights();
      maximum = shape.reduction().kind() == Reduction.Kind.MAX;
    }

    boolean isMaximum() {
      return maximum;
    }

    /** The factor on the term's own residual. */
    double factor(int row) {
      return maximum ? side * weights[row] : side;
    }

    /** Under a maximum, any weight above the piece's own keeps every row below the threshold. */
    double weight(int row) {
      return piece.weight() * (maximum ? 2 : weights[row]);
    }

    @Override
    double scale(int row) {
      return factor(row) * rows.sign(row);
    }

    @Override
    double offset(int row, double product) {
      return factor(row) * rows.offsets()[row];
    }

    @Override
    double lower(int row, double product) {
      return weight(row) * loss.left();
    }

    @Override
    double upper(int row, double product) {
      return weight(row) * loss.right();
    }

    @Override
    boolean isData() {
      return SplitObjective.isOverData(shape);
    }
  }

  /** Linear constraints. Each row stands for the bound that it is nearer to. */
  static final class OfConstraint extends KinkedRows {
    final LinearConstraint rows;

    OfConstraint(LinearConstraint rows, int dimension) {
      super(rows.matrix(), rows.over(), -1, dimension);
      this.rows = rows;
    }

    @Override
    double scale(int row) {
      return 1;
    }

    @Override
    double offset(int row, double product) {
      double bound =
          product - rows.lower(row) < rows.upper(row) - product ? rows.lower(row) : rows.upper(row);
      return Double.isFinite(bound) ? bound : 0;
    }

    @Override
    double lower(int row, double product) {
      return offset(row, product) == rows.lower(row) ? Double.NEGATIVE_INFINITY : 0;
    }

    @Override
    double upper(int row, double product) {
      return offset(row, product) == rows.upper(row) ? Double.POSITIVE_INFINITY : 0;
    }

    @Override
    boolean isData() {
      return false;
    }
  }
}
