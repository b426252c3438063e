package dev.switchback.method.interior.kkt;

import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.DenseBlock;
import dev.switchback.method.conic.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Eliminates the unknowns on one side of a dense block M, whose pivots d are diagonal and of one
 * sign. That adds −MᵀD⁻¹M among the unknowns on its other side, by one Gram product, and a border
 * for each unknown that the pivots reach through sparse entries.
 */
final class DensePivots {
  private final DenseBlock block;

  /** The block with its rows divided by their pivots. */
  private final DenseBlock divided;

  private final List<Border> borders = new ArrayList<>();
  private final double[] weights;
  private final double[] gram;
  private final double[] sum;
  private final int firstEntry;

  /** An unknown, with the block's rows that reach it and where their entries are. */
  private record Border(int position, int[] rows, int[] slots) {}

  /** Appends the entries that the elimination will write. */
  DensePivots(DenseBlock given, LowerPattern pattern, Triplets entries, Allowance allowance) {
    int[] rows = Arrays.stream(given.rows).map(v -> pattern.position[v]).toArray();
    int[] columns = Arrays.stream(given.columns).map(v -> pattern.position[v]).toArray();
    int n = columns.length;
    block = new DenseBlock(given.matrix, rows, columns, given.rowFactors, given.columnFactors);
    divided =
        new DenseBlock(given.matrix, rows, columns, new double[rows.length], given.columnFactors);
    findBorders(pattern);
    long count = n * (n + 1L) / 2 + (long) borders.size() * n;
    allowance.take(
        KktMatrix.DENSE_ENTRY_BYTES * count + (long) Double.BYTES * n * n,
        2L * Double.BYTES * n * n);
    weights = new double[rows.length];
    gram = new double[Math.multiplyExact(n, n)];
    sum = new double[n];
    firstEntry = entries.size();
    entries.expect(count);
    for (int b = 0; b < n; b++) {
      for (int a = b; a < n; a++) {
        entries.add(given.columns[a], given.columns[b], 0);
      }
    }
    for (Border border : borders) {
      for (int column : given.columns) {
        entries.add(pattern.unknown[border.position], column, 0);
      }
    }
  }

  private void findBorders(LowerPattern pattern) {
    Map<Integer, Triplets> found = new TreeMap<>();
    for (int i = 0; i < block.rows.length; i++) {
      for (int p = pattern.start[block.rows[i]] + 1; p < pattern.start[block.rows[i] + 1]; p++) {
        found.computeIfAbsent(pattern.index[p], at -> new Triplets()).add(i, p, 0);
      }
    }
    found.forEach(
        (position, list) ->
            borders.add(
                new Border(
                    position,
                    Arrays.copyOf(list.rows(), list.size()),
                    Arrays.copyOf(list.columns(), list.size()))));
  }

  double flops() {
    return (double) block.matrix.entries() * (block.columns.length + 2);
  }

  /** Writes its entries, from the factored pivots' columns and the inverses of the pivots. */
  void write(double[] factor, double[] inverse, double[] entries, Allowance allowance) {
    for (int i = 0; i < weights.length; i++) {
      divided.rowFactors[i] = block.rowFactors[i] * inverse[block.rows[i]];
      weights[i] = Math.abs(divided.rowFactors[i] * block.rowFactors[i]);
    }
    DenseKernels.gram(block.matrix, weights, gram, allowance);
    int n = sum.length;
    double[] scales = block.columnFactors;
    int next = firstEntry;
    for (int b = 0; b < n; b++) {
      double scale = -Math.signum(inverse[block.rows[0]]) * scales[b];
      for (int a = b; a < n; a++) {
        entries[next++] = scale * scales[a] * gram[b * n + a];
      }
    }
    for (Border border : borders) {
      sumRows(border, factor);
      for (int a = 0; a < n; a++) {
        // An entry off the diagonal stands for two.
        entries[next++] = -scales[a] * sum[a] * (block.columns[a] == border.position ? 2 : 1);
      }
    }
  }

  private void sumRows(Border border, double[] factor) {
    Arrays.fill(sum, 0);
    if (border.rows.length < weights.length / 8) {
      for (int k = 0; k < border.rows.length; k++) {
        int i = border.rows[k];
        block.matrix.addRow(i, divided.rowFactors[i] * factor[border.slots[k]], sum);
      }
      return;
    }
    Arrays.fill(weights, 0);
    for (int k = 0; k < border.rows.length; k++) {
      weights[border.rows[k]] = divided.rowFactors[border.rows[k]] * factor[border.slots[k]];
    }
    DenseKernels.addTransposed(block.matrix, weights, sum);
  }

  /** The forward substitution, once the pivots' entries of x are divided by them. */
  void forward(double[] x) {
    block.multiplyTransposed(-1, x, x);
  }

  void backward(double[] x) {
    divided.multiply(-1, x, x);
  }
}
