package dev.switchback.method.newton.objective;

import dev.switchback.function.structure.ConicLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Σ c_j·x_j + w_j·ℓ_j(x_j − b_j) + constant on a box, where each loss is strictly convex. */
public final class SeparableSum {
  private final List<Piece> pieces;
  private final Box box;
  private final ConicLoss[] losses;
  private final double[] costs;
  private final double[] weights;
  private final double[] offsets;
  private double constant;

  private SeparableSum(List<Piece> pieces, Box box) {
    this.pieces = pieces;
    this.box = box;
    losses = new ConicLoss[box.dimension()];
    costs = new double[losses.length];
    weights = new double[losses.length];
    offsets = new double[losses.length];
  }

  /** Null unless the pieces are linear, but for exactly one such loss of each variable. */
  public static @Nullable SeparableSum of(List<Piece> pieces, Box box) {
    if (!pieces.stream().allMatch(SeparableSum::suits)) {
      return null;
    }
    SeparableSum sum = new SeparableSum(pieces, box);
    return pieces.stream().allMatch(sum::add) && Arrays.stream(sum.weights).allMatch(w -> w > 0)
        ? sum
        : null;
  }

  private static boolean suits(Piece piece) {
    return piece.shape() instanceof Shape.Linear
        || (piece.shape() instanceof Shape.Losses shape
            && shape.reduction().additive()
            && !Double.isNaN(shape.loss().inverseDerivative(-1))
            && shape.rows().matrix().isIdentity());
  }

  private boolean add(Piece piece) {
    if (piece.shape() instanceof Shape.Linear linear) {
      for (int k = 0; k < piece.over().size(); k++) {
        costs[piece.over().index(k)] += piece.weight() * linear.coefficients()[k];
      }
      constant += piece.weight() * linear.constant();
      return true;
    }
    Shape.Losses shape = (Shape.Losses) piece.shape();
    for (int k = 0; k < piece.over().size(); k++) {
      int j = piece.over().index(k);
      if (weights[j] > 0 || shape.rows().sign(k) != 1) {
        return false;
      }
      losses[j] = shape.loss();
      weights[j] = piece.weight() * shape.weights()[k];
      offsets[j] = shape.rows().offsets()[k];
    }
    return true;
  }

  double constant() {
    return constant;
  }

  /** x_j − b_j where summand j plus price·x_j is least, without the box. It may be infinite. */
  double residual(int j, double price) {
    return losses[j].inverseDerivative(-(costs[j] + price) / weights[j]);
  }

  /** The same residual, moved into the box and the loss's domain. */
  double confine(int j, double residual) {
    double least = box.lower()[j] - offsets[j];
    double most = box.upper()[j] - offsets[j];
    double inside = residual < least ? least : residual > most ? most : residual;
    return inside < 0 && losses[j].nonNegativeDomain() ? 0 : inside;
  }

  double offset(int j) {
    return offsets[j];
  }

  /** Summand j plus price·x_j. */
  double value(int j, double residual, double price) {
    return weights[j] * losses[j].value(residual) + (costs[j] + price) * (residual + offsets[j]);
  }

  double curvature(int j, double residual) {
    return weights[j] * losses[j].curvature(residual);
  }

  /** The pieces' multipliers at the prices. They cancel the prices wherever no bound holds. */
  public List<PieceDual> duals(double[] prices) {
    return pieces.stream()
        .map(
            piece -> {
              if (piece.shape() instanceof Shape.Linear) {
                return PieceDual.TANGENT;
              }
              double[] u = new double[piece.over().size()];
              Arrays.setAll(u, k -> dual(piece.over().index(k), prices[piece.over().index(k)]));
              return PieceDual.of(u);
            })
        .toList();
  }

  private double dual(int j, double price) {
    double free = residual(j, price);
    double held = confine(j, free);
    return held == free ? -(costs[j] + price) : weights[j] * losses[j].derivative(held);
  }
}
