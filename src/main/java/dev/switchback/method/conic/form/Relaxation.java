package dev.switchback.method.conic.form;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;

/**
 * Loosens the user's constraints by multiples of one variable t, or not at all.
 *
 * @param column t's, or −1 for no relaxation
 * @param scales the data's column scales, in which a row's length is taken
 */
record Relaxation(ConicBuilder builder, int column, double[] scales) {
  /** The fractional parts of its multiples never repeat, which breaks ties between conflicts. */
  private static final double GOLDEN = 0.6180339887498949;

  static Relaxation none(ConicBuilder builder) {
    return new Relaxation(builder, -1, new double[0]);
  }

  boolean active() {
    return column >= 0;
  }

  /** Adds about size·t to a row that must be at least 0. */
  void loosen(int row, double size) {
    if (active()) {
      builder.add(row, column, size * (1 + (row * GOLDEN) % 1));
    }
  }

  /** The length of a row of the user's, so that its units do not decide its share. */
  double length(Matrix matrix, Selection over, int row) {
    double[] sum = {0};
    if (active()) {
      matrix.forEachEntry(row, (k, value) -> sum[0] += Math.abs(value) / scales[over.index(k)]);
    }
    return sum[0] > 0 ? sum[0] : 1;
  }
}
