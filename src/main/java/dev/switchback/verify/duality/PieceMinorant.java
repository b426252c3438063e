package dev.switchback.verify.duality;

import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Powers;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Adds an affine function that lies below weight·piece, by Fenchel's inequality at the piece's
 * multipliers. Each method says whether they had the right shape.
 */
record PieceMinorant(Piece piece, double weight, PieceDual dual, AffineSum sum)
    implements Shape.Visitor<Boolean> {

  /** With no multipliers at all, every piece gives its tangent. */
  static void addAll(List<Piece> pieces, double weight, List<PieceDual> duals, AffineSum sum) {
    if (!sum.require(duals.isEmpty() || duals.size() == pieces.size())) {
      return;
    }
    for (int k = 0; k < pieces.size(); k++) {
      Piece piece = pieces.get(k);
      PieceDual dual = duals.isEmpty() ? PieceDual.TANGENT : duals.get(k);
      sum.require(
          piece.shape().accept(new PieceMinorant(piece, weight * piece.weight(), dual, sum)));
    }
  }

  private boolean tangent() {
    return dual.rows().length == 0 && dual.shares().length == 0;
  }

  @Override
  public Boolean linear(Shape.Linear shape) {
    sum.addLinear(weight, shape.coefficients(), piece.over());
    sum.addConstant(weight * shape.constant());
    return true;
  }

  /** ½·xᵀPx ≥ ⟨Py, x⟩ − ½·yᵀPy. */
  @Override
  public Boolean quadratic(Shape.Quadratic shape) {
    double[] y = tangent() ? piece.over().gather(sum.anchor) : dual.rows();
    if (y.length != piece.over().size()) {
      return false;
    }
    double[] weighted = y.clone();
    Vectors.scale(weight, weighted);
    double[] product = sum.addRows(shape.matrix(), piece.over(), weighted);
    for (int j = 0; j < y.length; j++) {
      sum.addConstant(-product[j] * y[j] / 2);
    }
    // The tangent of a square lies exactly that square below it.
    if (tangent() && shape.matrix() instanceof SparseMatrix sparse) {
      for (int j = 0; j < y.length; j++) {
        int at = sparse.start(j);
        if (sparse.start(j + 1) == at + 1 && sparse.column(at) == j && sparse.value(at) > 0) {
          sum.ridge[piece.over().index(j)] += weight * sparse.value(at) / 2;
        }
      }
    }
    return linear(new Shape.Linear(shape.coefficients(), shape.constant()));
  }

  /** share·ℓ(r) ≥ u·r − share·ℓ*(u/share). */
  @Override
  public Boolean losses(Shape.Losses shape) {
    LossRows rows = shape.rows();
    if (tangent() && !shape.reduction().additive()) {
      return oracle();
    }
    double[] given = tangent() ? derivatives(shape) : dual.rows();
    if (given.length != rows.count()) {
      return false;
    }
    ConicLoss loss = shape.loss();
    Shares shares = Shares.of(shape.reduction(), shape.weights(), weight, dual.shares());
    double[] u = new double[given.length];
    for (int i = 0; i < u.length; i++) {
      double share = shares.values()[i];
      if (share != 0) {
        double asked = given[i] * shares.rescaled() / share;
        double subgradient =
            Math.max(loss.leastSubgradient(), Math.min(loss.greatestSubgradient(), asked));
        u[i] = share * subgradient;
        sum.addConstant(-share * loss.conjugate(subgradient));
      } else if (loss.nonNegativeDomain() && shape.weights()[i] > 0) {
        // All that is left of the loss is its domain, r ≥ 0.
        u[i] = Math.min(0, given[i]);
      }
      sum.addConstant(-u[i] * rows.offsets()[i]);
      u[i] *= rows.sign(i);
    }
    sum.addConstant(shares.constant());
    sum.addRows(rows.matrix(), piece.over(), u);
    if (tangent() && rows.matrix().isIdentity() && ConicForm.of(loss).isSquare()) {
      for (int j = 0; j < u.length; j++) {
        sum.ridge[piece.over().index(j)] +=
            shares.values()[j] * loss.curvature(0) / 2 * rows.sign(j) * rows.sign(j);
      }
    }
    return true;
  }

  private double[] derivatives(Shape.Losses shape) {
    LossRows rows = shape.rows();
    double[] u = new double[rows.count()];
    rows.matrix().multiply(piece.over().gather(sum.anchor), u);
    for (int i = 0; i < u.length; i++) {
      double share = weight * shape.weights()[i];
      double residual = rows.sign(i) * u[i] - rows.offsets()[i];
      u[i] = share == 0 ? 0 : share * shape.loss().derivative(residual);
    }
    return u;
  }

  /** log Σ exp(z) ≥ ⟨p, z⟩ − Σ p·log p, for shares p ≥ 0 that add up to 1. */
  @Override
  public Boolean softmax(Shape.Softmax shape) {
    ScoreGroups groups = shape.groups();
    int m = groups.matrix().rows();
    if (tangent() || dual.rows().length != (long) m * groups.classes()) {
      return tangent() && oracle();
    }
    double[][] u = new double[groups.classes()][];
    Arrays.setAll(u, k -> Arrays.copyOfRange(dual.rows(), k * m, (k + 1) * m));
    for (int g = 0; g < groups.count(); g++) {
      groups.normalise(g, u, 1);
      double own = weight * groups.weights()[g];
      for (double[] shares : u) {
        for (int i = groups.start(g); i < groups.start(g + 1); i++) {
          sum.addConstant(-own * EntropyLoss.of(shares[i]));
          shares[i] *= own;
        }
      }
    }
    for (int k = 0; k < u.length; k++) {
      sum.addResiduals(groups.matrix(), groups.variables(piece.over(), k), u[k], groups.offsets(k));
    }
    return true;
  }

  /** share·‖x − p‖ ≥ ⟨v, x − p⟩ for ‖v‖ ≤ share. */
  @Override
  public Boolean distances(Shape.Distances shape) {
    int n = shape.points().columns();
    if (tangent() || dual.rows().length != (long) n * shape.points().rows()) {
      return tangent() && oracle();
    }
    Shares shares = Shares.of(shape.reduction(), shape.weights(), weight, dual.shares());
    for (int i = 0; i < shape.points().rows(); i++) {
      double[] v = Arrays.copyOfRange(dual.rows(), i * n, (i + 1) * n);
      Vectors.scale(shares.rescaled(), v);
      shorten(v, shares.values()[i]);
      sum.addLinear(1, v, piece.over());
      shape.points().forEachEntry(i, (j, value) -> sum.addConstant(-v[j] * value));
    }
    sum.addConstant(shares.constant());
    return true;
  }

  /** weight·‖r‖ ≥ ⟨u, r⟩ for ‖u‖ ≤ weight. */
  @Override
  public Boolean norm(Shape.EuclideanNorm shape) {
    if (tangent() || dual.rows().length != shape.matrix().rows()) {
      return tangent() && oracle();
    }
    double[] u = dual.rows().clone();
    shorten(u, weight);
    sum.addResiduals(shape.matrix(), piece.over(), u, shape.offsets());
    return true;
  }

  /** Hölder's inequality: the same for ‖u‖_q ≤ weight, where 1/p + 1/q = 1. */
  @Override
  public Boolean powerNorm(Shape.PowerNorm shape) {
    if (tangent() || dual.rows().length != shape.matrix().rows()) {
      return tangent() && oracle();
    }
    double[] u = dual.rows().clone();
    double length = Powers.norm(u, shape.order() / (shape.order() - 1));
    if (!(length <= weight)) {
      Vectors.scale(weight / length, u);
    }
    sum.addResiduals(shape.matrix(), piece.over(), u, shape.offsets());
    return true;
  }

  /** weight·f(R) ≥ ⟨U,R⟩ − weight·f*(U/weight). */
  @Override
  public Boolean spectral(Shape.Spectral shape) {
    if (tangent() || dual.rows().length != shape.matrix().rows()) {
      return tangent() && oracle();
    }
    double[] u = dual.rows().clone();
    sum.addConstant(shape.function().minorant(u, weight));
    sum.addResiduals(shape.matrix(), piece.over(), u, shape.offsets());
    return true;
  }

  private static void shorten(double[] vector, double most) {
    double length = Vectors.norm(vector);
    if (!(length <= most)) {
      Vectors.scale(most / length, vector);
    }
  }

  /** A maximum is at least any weighted mean of its branches. */
  @Override
  public Boolean maximum(Shape.Maximum shape) {
    int count = shape.branches().size();
    if (tangent() || dual.branches().size() != count) {
      return tangent() && oracle();
    }
    Shares shares = Shares.of(Reduction.MAX, Vectors.filled(count, 1), weight, dual.shares());
    for (int k = 0; k < count; k++) {
      List<Piece> pieces = Piece.of(shape.branches().get(k), piece.over());
      addAll(pieces, shares.values()[k], dual.branches().get(k), sum);
    }
    return true;
  }

  /** The tangent at the anchor. */
  @Override
  public Boolean oracle() {
    if (weight != 0) {
      double[] y = piece.over().gather(sum.anchor).clone();
      double[] subgradient = new double[y.length];
      sum.addConstant(weight * piece.term().evaluate(y, 1, subgradient));
      for (int j = 0; j < y.length; j++) {
        sum.addConstant(-weight * subgradient[j] * y[j]);
      }
      sum.addLinear(weight, subgradient, piece.over());
    }
    return true;
  }
}
