package dev.switchback.method.level;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.linalg.Gram;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * A guess at one function's Hessian, from its data. It is a heuristic: it sets the pace and never
 * the answer. A quadratic gives its own. A kinked term with slope s, in a function that varies by
 * Φ, turns over a distance Φ/s and so counts as s²/Φ.
 */
final class Curvature {
  /** Rows for each column that a large term's Gram product is estimated from. */
  private static final int SAMPLED_ROWS = 25;

  /** The factor on s²/Φ, against a quadratic's own curvature. */
  private static final double KINK = 0.1;

  final double[] diagonal;

  /** The slopes of the linear terms, squared. They give a scale to columns that have no other. */
  final double[] tilt;

  /** The entries off the diagonal, or empty if there are none. */
  double[] matrix = new double[0];

  private final int dimension;
  private final boolean full;
  private final double variation;
  private final BooleanSupplier interrupted;

  Curvature(
      Term function, int dimension, double variation, boolean full, BooleanSupplier interrupted) {
    this.dimension = dimension;
    this.variation = variation;
    this.full = full;
    this.interrupted = interrupted;
    diagonal = new double[dimension];
    tilt = new double[dimension];
    add(function, 1, false);
  }

  private void add(Term function, double share, boolean branch) {
    for (PlacedTerm summand : PlacedTerm.summands(function, dimension)) {
      double weight = summand.weight();
      double kinked = share * KINK * weight * (weight / variation);
      Selection over = summand.over();
      if (summand.term() instanceof RowTerm term) {
        addRows(term, over, share * weight, kinked);
      } else if (summand.term() instanceof NormTerm term) {
        addGram(term.matrix(), Vectors.filled(term.matrix().rows(), 1), kinked, over);
      } else if (summand.term() instanceof QuadraticTerm term) {
        addMatrix(term.matrix(), share * weight, over);
        addSlope(term.linear(), kinked, over, branch);
      } else if (summand.term() instanceof LinearTerm term) {
        addSlope(term, kinked, over, branch);
      } else if (summand.term() instanceof MaxTerm term) {
        for (Term each : term.branches()) {
          add(new PlacedTerm(each, weight, over), share / term.branches().size(), true);
        }
      } else {
        addIdentity(kinked, over);
      }
    }
  }

  private void addRows(RowTerm term, Selection over, double curved, double kinked) {
    double[] weights = term.weights().clone();
    double total = Vectors.sum(weights);
    if (total == 0) {
      return;
    }
    // The rows' shares in the slope add up to this.
    double mass =
        switch (term.reduction().kind()) {
          case SUM, MEAN -> total;
          case CVAR -> 1;
          case MAX, LOG_SUM_EXP -> Vectors.maxAbs(weights);
        };
    if (term.rows() instanceof DistanceRows) {
      addIdentity(kinked * mass * mass, over);
      return;
    }
    LossRows rows = (LossRows) term.rows();
    Vectors.scale(mass / total, weights);
    if (rows.loss() instanceof SquaredLoss) {
      addGram(rows.matrix(), weights, 2 * curved, over);
    } else if (rows.loss().equals(KinkedLoss.AFFINE) && term.reduction().additive()) {
      double[] slope = new double[over.size()];
      rows.matrix().addTransposed(0, weights.length, weights, slope);
      addSlope(new LinearTerm(slope, 0), kinked, over, false);
    } else {
      double slope = rows.slopeScale();
      addGram(rows.matrix(), weights, kinked * mass * slope * slope, over);
    }
  }

  private void addSlope(LinearTerm term, double factor, Selection over, boolean branch) {
    double[] target = branch ? diagonal : tilt;
    for (int k = 0; k < over.size(); k++) {
      target[over.index(k)] += factor * term.coefficients()[k] * term.coefficients()[k];
    }
  }

  private void addIdentity(double factor, Selection over) {
    for (int k = 0; k < over.size(); k++) {
      diagonal[over.index(k)] += factor;
    }
  }

  private void addMatrix(Matrix symmetric, double factor, Selection over) {
    for (int i = 0; i < symmetric.rows(); i++) {
      int row = over.index(i);
      symmetric.forEachEntry(i, (j, value) -> addEntry(row, over.index(j), factor * value));
    }
  }

  private void addGram(Matrix data, double[] weights, double factor, Selection over) {
    int n = over.size();
    boolean whole = full && !data.isIdentity();
    double[] gram = whole ? sampledGram(data, weights) : Gram.diagonal(data, weights);
    for (int k = 0; k < gram.length; k++) {
      addEntry(over.index(whole ? k / n : k), over.index(k % n), factor * gram[k]);
    }
  }

  /** A seeded sample stands for many rows, unless it misses a column. */
  private double[] sampledGram(Matrix data, double[] weights) {
    int n = data.columns();
    double share = (double) SAMPLED_ROWS * Math.max(n, 20) / data.rows();
    if (share < 0.5) {
      SplittableRandom random = new SplittableRandom(1);
      double[] sample = new double[weights.length];
      Arrays.setAll(sample, i -> random.nextDouble() < share ? weights[i] / share : 0);
      double[] gram = Gram.of(data, sample, interrupted);
      if (IntStream.range(0, n).allMatch(j -> gram[j * n + j] > 0)) {
        return gram;
      }
    }
    return Gram.of(data, weights, interrupted);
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
