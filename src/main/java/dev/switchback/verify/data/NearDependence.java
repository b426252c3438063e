package dev.switchback.verify.data;

import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.UpdatedQr;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds columns of a term that are almost, but not exactly, dependent, such as the powers of a
 * date. The gradient along their difference is real, yet as small as the rounding that a bound
 * forgives.
 */
record NearDependence(Selection over, BitSet variables, MatrixMemo memo)
    implements Shape.Visitor<Boolean> {
  /** What is left of a unit column beside the others: rounding below the first, ample above. */
  private static final double EXACT = 5e-15;

  private static final double AMPLE = 1e-10;

  /** Of more columns, those that are most nearly parallel to another one are checked. */
  private static final int MOST_COLUMNS = 200;

  /** Columns are compared by so many random projections, each with so many neighbours. */
  private static final int PROJECTIONS = 8;

  private static final int NEIGHBOURS = 64;

  /** Whether a piece of the function has such columns among the given variables. */
  static boolean in(Term function, Selection over, BitSet variables, MatrixMemo memo) {
    return Piece.of(function, over).stream()
        .anyMatch(piece -> piece.shape().accept(new NearDependence(piece.over(), variables, memo)));
  }

  @Override
  public Boolean linear(Shape.Linear shape) {
    return false;
  }

  /** P holds squares, so a difference this small is already lost in its entries. */
  @Override
  public Boolean quadratic(Shape.Quadratic shape) {
    return false;
  }

  @Override
  public Boolean losses(Shape.Losses shape) {
    return in(shape.rows().matrix());
  }

  @Override
  public Boolean softmax(Shape.Softmax shape) {
    ScoreGroups groups = shape.groups();
    return IntStream.range(0, groups.classes())
        .anyMatch(
            k ->
                new NearDependence(groups.variables(over, k), variables, memo).in(groups.matrix()));
  }

  @Override
  public Boolean distances(Shape.Distances shape) {
    return false;
  }

  @Override
  public Boolean norm(Shape.EuclideanNorm shape) {
    return in(shape.matrix());
  }

  @Override
  public Boolean spectral(Shape.Spectral shape) {
    return norm(shape.frobenius());
  }

  @Override
  public Boolean maximum(Shape.Maximum shape) {
    return shape.branches().stream().anyMatch(branch -> in(branch, over, variables, memo));
  }

  @Override
  public Boolean oracle() {
    return false;
  }

  private boolean in(Matrix matrix) {
    int[] asked =
        IntStream.range(0, over.size()).filter(j -> variables.get(over.index(j))).toArray();
    return asked.length > 1
        && !matrix.isIdentity()
        && memo.nearlyDependent(matrix, asked, () -> among(matrix, asked));
  }

  /** Gram-Schmidt on evenly spaced rows, as a Gram product would square the difference away. */
  private static boolean among(Matrix matrix, int[] asked) {
    int rows = Math.min(matrix.rows(), 2 * Math.min(asked.length, MOST_COLUMNS) + 100);
    int[] sample =
        IntStream.range(0, rows).map(k -> (int) ((long) k * matrix.rows() / rows)).toArray();
    int[] chosen = asked.length > MOST_COLUMNS ? mostParallel(matrix, sample, asked) : asked;
    UpdatedQr factors = new UpdatedQr();
    double[] inside = new double[chosen.length];
    double[] outside = new double[rows];
    for (double[] column : columns(matrix, sample, chosen)) {
      double norm = Vectors.norm(column);
      Vectors.scale(norm > Double.MIN_NORMAL ? 1 / norm : 0, column);
      double left = factors.split(column, inside, outside);
      double[] weights = Arrays.copyOf(inside, factors.size());
      factors.solve(weights);
      double share = left / (1 + Vectors.sumAbs(weights));
      if (share > AMPLE) {
        factors.append(inside, outside, left);
      } else if (share > EXACT) {
        return true;
      }
    }
    return false;
  }

  private static double[][] columns(Matrix matrix, int[] sample, int[] chosen) {
    double[][] columns = new double[chosen.length][sample.length];
    double[] row = new double[matrix.columns()];
    for (int k = 0; k < sample.length; k++) {
      matrix.copyRow(sample[k], row);
      for (int j = 0; j < chosen.length; j++) {
        columns[j][k] = row[chosen[j]];
      }
    }
    return columns;
  }

  /** Nearly parallel columns have nearly equal projections, so sorting makes them neighbours. */
  private static int[] mostParallel(Matrix matrix, int[] sample, int[] asked) {
    double[][] sketches = sketches(matrix, sample);
    List<Integer> order = new ArrayList<>();
    for (int j : asked) {
      if (sketches[j][0] != 0) {
        Vectors.scale(Math.signum(sketches[j][0]) / Vectors.norm(sketches[j]), sketches[j]);
        order.add(j);
      }
    }
    order.sort(Comparator.comparingDouble(j -> sketches[j][0]));
    int[] sorted = order.stream().mapToInt(j -> j).toArray();
    double[] apart = Vectors.filled(sketches.length, Double.POSITIVE_INFINITY);
    for (int k = 0; k < order.size(); k++) {
      compare(sketches, sorted, k, apart);
    }
    order.sort(Comparator.comparingDouble(j -> apart[j]));
    return order.stream().limit(MOST_COLUMNS).mapToInt(j -> j).toArray();
  }

  /** For each column, its random projections. */
  private static double[][] sketches(Matrix matrix, int[] sample) {
    double[][] projections = new double[PROJECTIONS][matrix.columns()];
    double[] entries = new double[matrix.columns()];
    SplittableRandom random = new SplittableRandom(1);
    for (int row : sample) {
      if (matrix instanceof DenseMatrix) {
        matrix.copyRow(row, entries);
      }
      for (double[] projection : projections) {
        double weight = random.nextDouble(-1, 1);
        if (matrix instanceof DenseMatrix) {
          Vectors.addScaled(weight, entries, projection);
        } else {
          matrix.addRow(row, weight, projection);
        }
      }
    }
    double[][] sketches = new double[entries.length][PROJECTIONS];
    for (int k = 0; k < PROJECTIONS; k++) {
      for (int j = 0; j < entries.length; j++) {
        sketches[j][k] = projections[k][j];
      }
    }
    return sketches;
  }

  /** Lowers the distances of the k-th column in the order and of its next neighbours. */
  private static void compare(double[][] sketches, int[] order, int k, double[] apart) {
    int j = order[k];
    for (int next = k + 1; next < Math.min(order.length, k + 1 + NEIGHBOURS); next++) {
      double distance = Vectors.distance(sketches[j], sketches[order[next]]);
      // Exact copies are harmless, and must not crowd the others out.
      if (distance > EXACT) {
        apart[j] = Math.min(apart[j], distance);
        apart[order[next]] = Math.min(apart[order[next]], distance);
      }
    }
  }
}
