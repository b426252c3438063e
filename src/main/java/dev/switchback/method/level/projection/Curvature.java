package dev.switchback.method.level.projection;

import dev.switchback.function.LossRows;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Gram;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.level.state.Tuning;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * A guess at one function's Hessian, from its data and a first point x. A quadratic gives its own.
 * A kinked term with subgradient s, in a function that varies by Φ, turns over a distance Φ/s and
 * so counts as s²/Φ.
 */
final class Curvature {
  final double[] diagonal;

  /** The linear terms' coefficients, squared. They give a scale to columns that have no other. */
  final double[] tilt;

  /** The entries off the diagonal, or empty if there are none. */
  double[] matrix = new double[0];

  private final double[] x;
  private final int dimension;
  private final boolean full;
  private final double variation;
  private final BooleanSupplier interrupted;

  Curvature(
      Term function, double[] x, double variation, boolean full, BooleanSupplier interrupted) {
    this.x = x;
    dimension = x.length;
    this.variation = variation;
    this.full = full;
    this.interrupted = interrupted;
    diagonal = new double[dimension];
    tilt = new double[dimension];
    Piece.of(function, dimension).forEach(piece -> add(piece, piece.weight(), 1, false));
  }

  private void add(Piece piece, double weight, double share, boolean branch) {
    Shards.check(interrupted);
    piece.shape().accept(new Summand(piece.over(), weight, share, branch));
  }

  /** Adds one piece. In a branch of a maximum, a linear term is a kink too. */
  private final class Summand implements Shape.Visitor<Curvature> {
    private final Selection over;
    private final double weight;
    private final double share;
    private final double kinked;
    private final boolean branch;

    Summand(Selection over, double weight, double share, boolean branch) {
      this.over = over;
      this.weight = weight;
      this.share = share;
      this.branch = branch;
      kinked = share * Tuning.KINK_CURVATURE * weight * (weight / variation);
    }

    @Override
    public Curvature linear(Shape.Linear shape) {
      return addSquares(branch ? diagonal : tilt, shape.coefficients(), kinked, over);
    }

    @Override
    public Curvature quadratic(Shape.Quadratic shape) {
      for (int i = 0; i < over.size(); i++) {
        int row = over.index(i);
        shape
            .matrix()
            .forEachEntry(i, (j, value) -> addEntry(row, over.index(j), share * weight * value));
      }
      return linear(new Shape.Linear(shape.coefficients(), 0));
    }

    @Override
    public Curvature losses(Shape.Losses shape) {
      double total = Vectors.sum(shape.weights());
      if (total == 0) {
        return Curvature.this;
      }
      Matrix data = shape.rows().matrix();
      double mass = shape.reduction().mass(shape.weights());
      ConicLoss loss = shape.loss();
      if (loss.leastSubgradient() == loss.greatestSubgradient() && shape.reduction().additive()) {
        double[] coefficients = new double[over.size()];
        data.addTransposed(0, data.rows(), shape.weights(), coefficients);
        return addSquares(tilt, coefficients, kinked, over);
      }
      if (!Double.isFinite(loss.growth(0).constant())) {
        return addGram(data, curvatures(shape), share * weight * mass / total, over);
      }
      double own = loss.growth(0).linear();
      double subgradient = shape.rows().slopeScale();
      double factor = own > 0 ? own * share * weight : kinked * mass * subgradient * subgradient;
      return addGram(data, shape.weights(), factor * mass / total, over);
    }

    /** A loss whose derivative has no bound has no typical curvature, so that at x stands in. */
    private double[] curvatures(Shape.Losses shape) {
      LossRows rows = shape.rows();
      double[] weights = new double[rows.count()];
      rows.matrix().multiply(over.gather(x), weights);
      for (int i = 0; i < weights.length; i++) {
        double curvature = shape.loss().curvature(rows.sign(i) * weights[i] - rows.offsets()[i]);
        weights[i] =
            shape.weights()[i] * (curvature > 0 && Double.isFinite(curvature) ? curvature : 1);
      }
      return weights;
    }

    @Override
    public Curvature softmax(Shape.Softmax shape) {
      ScoreGroups groups = shape.groups();
      double[] ones = Vectors.filled(groups.matrix().rows(), 1);
      // At equal shares, each score has about its share of the weight as its curvature.
      double each = Vectors.sum(groups.weights()) / ones.length / groups.classes();
      for (int k = 0; k < groups.classes(); k++) {
        addGram(groups.matrix(), ones, share * weight * each, groups.variables(over, k));
      }
      return Curvature.this;
    }

    @Override
    public Curvature distances(Shape.Distances shape) {
      return addSquares(
          diagonal,
          Vectors.filled(over.size(), shape.reduction().mass(shape.weights())),
          kinked,
          over);
    }

    @Override
    public Curvature norm(Shape.EuclideanNorm shape) {
      return addGram(shape.matrix(), Vectors.filled(shape.matrix().rows(), 1), kinked, over);
    }

    @Override
    public Curvature powerNorm(Shape.PowerNorm shape) {
      return norm(shape.euclidean());
    }

    /** A spectral norm is about 1/√n of the Frobenius norm. */
    @Override
    public Curvature spectral(Shape.Spectral shape) {
      double[] ones = Vectors.filled(shape.matrix().rows(), 1);
      return addGram(shape.matrix(), ones, kinked / shape.function().coneOrder(), over);
    }

    @Override
    public Curvature maximum(Shape.Maximum shape) {
      for (Term each : shape.branches()) {
        Piece.of(each, over)
            .forEach(
                piece ->
                    add(piece, weight * piece.weight(), share / shape.branches().size(), true));
      }
      return Curvature.this;
    }

    @Override
    public Curvature oracle() {
      return addSquares(diagonal, Vectors.filled(over.size(), 1), kinked, over);
    }
  }

  private Curvature addSquares(double[] target, double[] values, double factor, Selection over) {
    for (int k = 0; k < over.size(); k++) {
      target[over.index(k)] += factor * values[k] * values[k];
    }
    return this;
  }

  private Curvature addGram(Matrix data, double[] weights, double factor, Selection over) {
    int n = over.size();
    boolean whole = full && !data.isIdentity();
    double[] gram = whole ? sampledGram(data, weights) : Gram.diagonal(data, weights);
    for (int k = 0; k < gram.length; k++) {
      addEntry(over.index(whole ? k / n : k), over.index(k % n), factor * gram[k]);
    }
    return this;
  }

  /** A seeded sample stands for many rows, unless it misses a column. */
  private double[] sampledGram(Matrix data, double[] weights) {
    int n = data.columns();
    double share =
        Math.max(
            Tuning.SAMPLED_SHARE, (double) Tuning.SAMPLED_ROWS * Math.max(n, 20) / data.rows());
    if (share < 0.5) {
      SplittableRandom random = new SplittableRandom(1);
      double[] sample = new double[weights.length];
      Arrays.setAll(sample, i -> random.nextDouble() < share ? weights[i] / share : 0);
      double[] gram = gram(data, sample);
      if (IntStream.range(0, n).allMatch(j -> gram[j * n + j] > 0)) {
        return gram;
      }
    }
    return gram(data, weights);
  }

  private double[] gram(Matrix data, double[] weights) {
    if (!(data instanceof DenseMatrix dense)) {
      return Gram.of(data, weights, interrupted);
    }
    int n = data.columns();
    double[] gram = new double[n * n];
    DenseKernels.gram(dense, weights, gram, interrupted);
    Arrays.setAll(gram, k -> gram[k / n <= k % n ? k : k % n * n + k / n]);
    return gram;
  }

  private void addEntry(int row, int column, double value) {
    if (row == column) {
      diagonal[row] += value;
    } else if (full && value != 0) {
      if (matrix.length == 0) {
        matrix = new double[dimension * dimension];
      }
      matrix[row * dimension + column] += value;
    }
  }
}
