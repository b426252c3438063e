package dev.switchback.method.newton.objective;

import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * The Hessian of a softmax piece at multipliers u: a block Aᵀ·diag(u_k)·A for each class, less
 * μμᵀ/Σu for each group, where μ is the group's gradient.
 *
 * @param places for each class and column, its variable's place in the result, or −1
 */
record SoftmaxHessian(
    ScoreGroups groups, double[][] multipliers, int[][] places, BooleanSupplier interrupted) {
  /** The groups' gradients are formed in panels of about so many entries. */
  private static final int PANEL_ENTRIES = 1 << 18;

  private static final int LEAST_PANEL_ROWS = 256;

  static double seconds(ScoreGroups groups, double columnShare) {
    double columns = columnShare * groups.classes() * groups.matrix().columns();
    return groups.classes() * RowHessian.seconds(groups.matrix(), columnShare)
        + Machine.gram(groups.count(), columns)
        + Machine.VECTOR_ENTRY * groups.classes() * (double) groups.matrix().entries();
  }

  /** See {@link SmoothPart#addHessian}. */
  void add(int leading, double[][] out) {
    for (int k = 0; k < places.length; k++) {
      if (Arrays.stream(places[k]).anyMatch(place -> place >= 0 && place < leading)) {
        RowHessian.add(groups.matrix(), multipliers[k], places[k], leading, out, interrupted);
      }
    }
    int[] all = Arrays.stream(places).flatMapToInt(Arrays::stream).toArray();
    int[] used = IntStream.range(0, all.length).filter(j -> all[j] >= 0).toArray();
    int[] place = Arrays.stream(used).map(j -> all[j]).toArray();
    if (Arrays.stream(place).noneMatch(each -> each < leading)) {
      return;
    }
    // A Gram product only adds, so the sign of the result is changed around it.
    negate(leading, out);
    int height = Math.max(LEAST_PANEL_ROWS, PANEL_ENTRIES / used.length);
    for (int first = 0; first < groups.count(); first += height) {
      int count = Math.min(height, groups.count() - first);
      try (DenseMatrix panel = DenseMatrix.uninitialised(count, used.length)) {
        RowHessian.add(panel, fill(panel, first, used), place, leading, out, interrupted);
      }
    }
    negate(leading, out);
  }

  private static void negate(int leading, double[][] out) {
    IntStream.range(0, leading).forEach(a -> Vectors.scale(-1, out[a]));
  }

  /** Writes the used entries of the groups' gradients, and returns their weights. */
  private double[] fill(DenseMatrix panel, int first, int[] used) {
    double[] weights = new double[panel.rows()];
    int shards = Shards.count((double) panel.entries(), 1 << 14);
    Shards.run(
        shards,
        s -> {
          int n = groups.matrix().columns();
          double[] row = new double[n];
          double[][] gradient = new double[multipliers.length][n];
          double[] whole = new double[multipliers.length * n];
          int end = Shards.start(s + 1, shards, weights.length);
          for (int g = Shards.start(s, shards, weights.length); g < end; g++) {
            gradient(first + g, row, gradient, whole);
            for (int a = 0; used.length < whole.length && a < used.length; a++) {
              whole[a] = whole[used[a]];
            }
            panel.setRow(g, whole);
            weights[g] = CoupledPart.CENTRING / groups.sum(first + g, multipliers);
          }
        });
    return weights;
  }

  private void gradient(int group, double[] row, double[][] byClass, double[] whole) {
    Matrix matrix = groups.matrix();
    for (int i = groups.start(group); i < groups.start(group + 1); i++) {
      matrix.copyRow(i, row);
      for (int k = 0; k < byClass.length; k++) {
        Vectors.addScaled(multipliers[k][i], row, byClass[k]);
      }
    }
    for (int k = 0; k < byClass.length; k++) {
      System.arraycopy(byClass[k], 0, whole, k * row.length, row.length);
      Arrays.fill(byClass[k], 0);
    }
  }
}
