package dev.switchback.function.softmax;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.linalg.dense.Elementwise;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The scores z_ki = ⟨a_i, x_k⟩ − b_ki, where x holds one vector x_k for each class, end to end. A
 * group is all the scores of a run of rows. A multinomial fit has one row in each group, and a
 * conditional logit has one class. It serves one thread, and does not own its matrix.
 */
public final class ScoreGroups {
  private final Matrix matrix;
  private final int[] starts;
  private final double[][] offsets;
  private final double[] weights;

  /** For each row: its group's largest score, and its sum of exponentials. */
  private final double[] largest;

  private final double[] totals;

  /** Work on the groups from ≤ g &lt; to, as in {@link DenseKernels.RowBlock}. */
  @FunctionalInterface
  public interface Block {
    void apply(int shard, int from, int to);
  }

  /**
   * @param starts each group's first row, strictly rising from 0, and then the count of rows
   * @param offsets b, by class and row
   * @param weights one for each group, above 0
   */
  public ScoreGroups(Matrix matrix, int[] starts, double[][] offsets, double[] weights) {
    this.matrix = matrix;
    this.starts = starts;
    this.offsets = offsets;
    this.weights = weights;
    largest = new double[matrix.rows()];
    totals = new double[matrix.rows()];
  }

  public Matrix matrix() {
    return matrix;
  }

  public int classes() {
    return offsets.length;
  }

  public int count() {
    return weights.length;
  }

  /** A group's first row. It ends where the next one starts. */
  public int start(int group) {
    return starts[group];
  }

  public double[] offsets(int k) {
    return offsets[k];
  }

  public double[] weights() {
    return weights;
  }

  /** The variables of x_k, among those of x. */
  public Selection variables(Selection over, int k) {
    return over.range(k * matrix.columns(), matrix.columns());
  }

  /** An array by class and row. */
  public double[][] newScores() {
    return new double[classes()][matrix.rows()];
  }

  /** The rows of the chosen groups. */
  public int[] rows(int[] chosen) {
    return Arrays.stream(chosen).flatMap(g -> IntStream.range(starts[g], starts[g + 1])).toArray();
  }

  /** A copy of the chosen groups, with their weights scaled. The caller closes its matrix. */
  public ScoreGroups select(int[] chosen, double factor) {
    int[] rows = rows(chosen);
    int[] firsts = new int[chosen.length + 1];
    for (int g = 0; g < chosen.length; g++) {
      firsts[g + 1] = firsts[g] + starts[chosen[g] + 1] - starts[chosen[g]];
    }
    double[] scaled = Vectors.pick(weights, chosen);
    Vectors.scale(factor, scaled);
    double[][] picked =
        Arrays.stream(offsets).map(each -> Vectors.pick(each, rows)).toArray(double[][]::new);
    return new ScoreGroups(matrix.select(rows), firsts, picked, scaled);
  }

  /**
   * Reads A once. For each block of groups: products = A·x_k, the callback turns those entries into
   * u, and out_k += Aᵀu_k.
   */
  public void pass(double[] x, double[][] products, Block block, double[] out) {
    int n = matrix.columns();
    double[][] vectors = new double[classes()][];
    Arrays.setAll(vectors, k -> Arrays.copyOfRange(x, k * n, (k + 1) * n));
    double[][][] sums = new double[Shards.MAX][][];
    DenseKernels.forEachBlock(
        matrix,
        (shard, firstRow, endRow) -> {
          int from = firstFrom(firstRow);
          int to = firstFrom(endRow);
          sums[shard] = sums[shard] == null ? new double[classes()][n] : sums[shard];
          for (int k = 0; k < vectors.length; k++) {
            matrix.multiply(starts[from], starts[to], vectors[k], products[k]);
          }
          block.apply(shard, from, to);
          for (int k = 0; k < vectors.length; k++) {
            matrix.addTransposed(starts[from], starts[to], products[k], sums[shard][k]);
          }
        });
    for (double[][] sum : sums) {
      for (int j = 0; sum != null && j < out.length; j++) {
        out[j] += sum[j / n][j % n];
      }
    }
  }

  /** The first group that starts at the row or after it. */
  private int firstFrom(int row) {
    int found = Arrays.binarySearch(starts, row);
    return found >= 0 ? found : -found - 1;
  }

  /**
   * Returns Σ w_g·log Σ exp(z), and adds factor times its gradient.
   *
   * @param shares receives factor·w_g times each group's softmax
   */
  public double evaluate(double[] x, double factor, double[][] shares, double[] gradient) {
    double[] values = new double[Shards.MAX];
    pass(
        x,
        shares,
        (shard, from, to) -> values[shard] += softmax(from, to, factor, shares),
        gradient);
    return Vectors.sum(values);
  }

  private double softmax(int from, int to, double factor, double[][] scores) {
    int first = starts[from];
    int end = starts[to];
    Arrays.fill(largest, first, end, Double.NEGATIVE_INFINITY);
    Arrays.fill(totals, first, end, 0);
    for (int k = 0; k < scores.length; k++) {
      subtract(offsets[k], scores[k], first, end);
      raise(scores[k], largest, first, end);
    }
    for (int g = from; g < to && end - first > to - from; g++) {
      double most = Double.NEGATIVE_INFINITY;
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        most = Math.max(most, largest[i]);
      }
      Arrays.fill(largest, starts[g], starts[g + 1], most);
    }
    for (double[] row : scores) {
      subtract(largest, row, first, end);
      Elementwise.exp(row, first, end);
      add(row, totals, first, end);
    }
    double value = 0;
    for (int g = from; g < to; g++) {
      double total = 0;
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        total += totals[i];
      }
      value += weights[g] * (largest[starts[g]] + Math.log(total));
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        totals[i] = factor * weights[g] / total;
      }
    }
    for (double[] row : scores) {
      multiply(totals, row, first, end);
    }
    return value;
  }

  // Each loop stands alone, so that the compiler turns it into vector instructions.
  private static void subtract(double[] values, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] -= values[i];
    }
  }

  private static void raise(double[] values, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = Math.max(out[i], values[i]);
    }
  }

  private static void add(double[] values, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += values[i];
    }
  }

  private static void multiply(double[] values, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] *= values[i];
    }
  }

  /** The sum of a group's entries, in an array by class and row. */
  public double sum(int group, double[][] entries) {
    double sum = 0;
    for (double[] row : entries) {
      for (int i = starts[group]; i < starts[group + 1]; i++) {
        sum += row[i];
      }
    }
    return sum;
  }

  /** The largest of a group's entries. */
  public double max(int group, double[][] entries) {
    double most = Double.NEGATIVE_INFINITY;
    for (double[] row : entries) {
      for (int i = starts[group]; i < starts[group + 1]; i++) {
        most = Math.max(most, row[i]);
      }
    }
    return most;
  }

  /** Makes a group's entries at least 0, with the given sum. If none is above 0, they are equal. */
  public void normalise(int group, double[][] entries, double wanted) {
    int from = starts[group];
    int to = starts[group + 1];
    for (double[] row : entries) {
      for (int i = from; i < to; i++) {
        row[i] = Math.max(0, row[i]);
      }
    }
    double total = sum(group, entries);
    for (double[] row : entries) {
      for (int i = from; i < to; i++) {
        row[i] = wanted * (total == 0 ? 1.0 / (entries.length * (to - from)) : row[i] / total);
      }
    }
  }
}
