package dev.switchback.verify.data;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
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
 * Finds columns of a matrix that are almost, but not exactly, dependent, such as the powers of a
 * date. Gram-Schmidt gives each unit column a = Q·w + e, and it is one if 5e-15 &lt; ‖e‖/(1 + ‖w‖₁)
 * ≤ 1e-10.
 */
final class NearDependence {
  /** What is left of a unit column beside the others: rounding below the first, ample above. */
  private static final double EXACT = 5e-15;

  private static final double AMPLE = 1e-10;

  /** Of more columns, those that are most nearly parallel to another one are checked. */
  static final int MOST_COLUMNS = 200;

  /** Columns are compared by so many random projections, each with so many neighbours. */
  private static final int PROJECTIONS = 8;

  private static final int NEIGHBOURS = 64;

  private NearDependence() {}

  /** Evenly spaced rows that stand for all, in a check of so many columns. */
  static int[] sample(int rows, int columns) {
    return spaced(rows, 2 * Math.min(columns, MOST_COLUMNS) + 100);
  }

  private static int[] spaced(int rows, int most) {
    int count = Math.min(rows, most);
    return IntStream.range(0, count).map(k -> (int) ((long) k * rows / count)).toArray();
  }

  /** Checks these columns on a sample of the rows. */
  static boolean among(Matrix matrix, int[] asked) {
    int[] sample = sample(matrix.rows(), asked.length);
    return among(matrix, sample, choose(matrix, sample, asked));
  }

  /** Checks all columns, on at most so many of the rows that read them. */
  static boolean amongAll(SparseMatrix matrix, int mostRows) {
    int[] rows = IntStream.range(0, matrix.rows()).toArray();
    int[] chosen = choose(matrix, rows, IntStream.range(0, matrix.columns()).toArray());
    BitSet read = new BitSet();
    Arrays.stream(chosen).forEach(read::set);
    int[] reading =
        Arrays.stream(rows)
            .filter(
                i ->
                    IntStream.range(matrix.start(i), matrix.start(i + 1))
                        .anyMatch(k -> read.get(matrix.column(k))))
            .toArray();
    return among(
        matrix,
        Arrays.stream(spaced(reading.length, mostRows)).map(k -> reading[k]).toArray(),
        chosen);
  }

  private static int[] choose(Matrix matrix, int[] sample, int[] asked) {
    return asked.length > MOST_COLUMNS ? mostParallel(matrix, sample, asked) : asked;
  }

  /** A Gram product would square the difference away, so the columns are orthogonalised. */
  private static boolean among(Matrix matrix, int[] sample, int[] chosen) {
    UpdatedQr factors = new UpdatedQr();
    double[] inside = new double[chosen.length];
    double[] outside = new double[sample.length];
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
    int[] places = new int[matrix.columns()];
    for (int j = 0; j < chosen.length; j++) {
      places[chosen[j]] = j + 1;
    }
    for (int k = 0; k < sample.length; k++) {
      int row = k;
      matrix.forEachEntry(
          sample[k],
          (j, value) -> {
            if (places[j] > 0) {
              columns[places[j] - 1][row] = value;
            }
          });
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
