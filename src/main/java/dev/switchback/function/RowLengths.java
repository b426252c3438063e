package dev.switchback.function;

import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;

/** Bounds how far residuals move: |⟨a_i, x − y⟩| ≤ length_i·distance(x, y), by Cauchy-Schwarz. */
final class RowLengths {
  /** Covers the rounding in lengths and distances. */
  private static final double SAFETY = 1 + 1e-9;

  private final double[] scales;
  private final double[] lengths;

  /** Any positive column scales are valid. Those of the data make the bound tight. */
  RowLengths(DenseMatrix matrix, double[] sizes) {
    scales = Arrays.stream(sizes).map(size -> size > 1e-100 && size < 1e100 ? size : 1).toArray();
    double[] inverses = Arrays.stream(scales).map(scale -> 1 / scale).toArray();
    double[] row = new double[scales.length];
    lengths = new double[matrix.rows()];
    for (int i = 0; i < lengths.length; i++) {
      matrix.copyRow(i, row);
      for (int j = 0; j < row.length; j++) {
        row[j] *= inverses[j];
      }
      lengths[i] = SAFETY * Vectors.norm(row);
    }
  }

  double of(int row) {
    return lengths[row];
  }

  double distance(double[] x, double[] y) {
    double[] move = new double[x.length];
    Arrays.setAll(move, j -> (x[j] - y[j]) * scales[j]);
    return Vectors.norm(move);
  }
}
