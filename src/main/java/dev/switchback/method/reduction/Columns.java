package dev.switchback.method.reduction;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Submatrix;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some of a program's variables, with the values at which the others are fixed. It owns its copies.
 */
final class Columns implements AutoCloseable {
  private final int[] free;

  /** Each variable's place among the free ones, or −1. */
  private final int[] place;

  /** 0 for a free variable. */
  private final double[] fixed;

  private final List<Matrix> copies = new ArrayList<>();

  Columns(int[] free, double[] point) {
    this.free = free;
    fixed = point.clone();
    place = new int[point.length];
    Arrays.fill(place, -1);
    for (int a = 0; a < free.length; a++) {
      place[free[a]] = a;
      fixed[free[a]] = 0;
    }
  }

  int[] free() {
    return free;
  }

  double[] fixed() {
    return fixed;
  }

  /** A new array of the selection's fixed values. */
  double[] fixed(Selection over) {
    return over.gather(fixed).clone();
  }

  /** The positions of the free variables in the selection. */
  int[] freeIn(Selection over) {
    return IntStream.range(0, over.size()).filter(k -> place[over.index(k)] >= 0).toArray();
  }

  /** The variables at those positions, among the free ones. */
  Selection placed(Selection over, int[] positions) {
    return Selection.of(
        free.length, Arrays.stream(positions).map(k -> place[over.index(k)]).toArray());
  }

  /** What the fixed variables add to each row of A·x[over]. */
  double[] fixedProducts(Matrix matrix, Selection over) {
    double[] values = over.gather(fixed);
    double[] products = new double[matrix.rows()];
    if (Vectors.maxAbs(values) > 0) {
      matrix.multiply(values, products);
    }
    return products;
  }

  /** The matrix itself, if these are all its columns. */
  Matrix narrowed(Matrix matrix, int[] columns) {
    return columns.length == matrix.columns()
        ? matrix
        : copy(matrix, IntStream.range(0, matrix.rows()).toArray(), columns);
  }

  Matrix copy(Matrix matrix, int[] rows, int[] columns) {
    Matrix copy = Submatrix.of(matrix, rows, columns, Vectors.filled(rows.length, 1), false);
    copies.add(copy);
    return copy;
  }

  /** The background, with the values written at their places. */
  static double[] spread(double[] values, int[] places, double[] background) {
    for (int a = 0; a < places.length; a++) {
      background[places[a]] = values[a];
    }
    return background;
  }

  @Override
  public void close() {
    copies.forEach(Matrix::close);
  }
}
