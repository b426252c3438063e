package dev.switchback.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A thin factorisation N = QR that follows its columns as they come and go, in O(nk) each. */
public final class UpdatedQr {
  private double[][] basis = new double[8][];
  private double[] shares = new double[8];
  private final List<double[]> triangle = new ArrayList<>();

  public int size() {
    return triangle.size();
  }

  /**
   * Splits v = Q·inside + outside. Gram-Schmidt runs again while it cancels much, which keeps the
   * outside part orthogonal to rounding even for nearly dependent columns. Returns ‖outside‖.
   */
  public double split(double[] v, double[] inside, double[] outside) {
    Vectors.copy(v, outside);
    Arrays.fill(inside, 0, size(), 0);
    double length = Vectors.norm(outside);
    for (int pass = 0; pass < 3; pass++) {
      Panels.dots(basis, size(), outside, shares);
      Panels.add(basis, size(), -1, shares, outside);
      Vectors.addScaled(1, shares, inside, size());
      double before = length;
      length = Vectors.norm(outside);
      if (length >= 0.3 * before) {
        break;
      }
    }
    return length;
  }

  /** Appends the column that was just split. Its outside part must not be zero. */
  public void append(double[] inside, double[] outside, double length) {
    double[] column = Arrays.copyOf(inside, size() + 1);
    column[size()] = length;
    double[] direction = outside.clone();
    Vectors.scale(1 / length, direction);
    if (size() == basis.length) {
      basis = Arrays.copyOf(basis, 2 * size());
      shares = new double[basis.length];
    }
    basis[size()] = direction;
    triangle.add(column);
  }

  /** Removes a column, and restores the triangle by Givens rotations. */
  public void remove(int index) {
    triangle.remove(index);
    int count = triangle.size();
    for (int k = index; k < count; k++) {
      double[] pivot = triangle.get(k);
      double length = Math.sqrt(pivot[k] * pivot[k] + pivot[k + 1] * pivot[k + 1]);
      double cos = pivot[k] / length;
      double sin = pivot[k + 1] / length;
      for (int j = k; j < count; j++) {
        double[] column = triangle.get(j);
        double upper = column[k];
        column[k] = cos * upper + sin * column[k + 1];
        column[k + 1] = cos * column[k + 1] - sin * upper;
      }
      rotate(basis[k], basis[k + 1], cos, sin);
    }
  }

  private static void rotate(double[] first, double[] second, double cos, double sin) {
    for (int j = 0; j < first.length; j++) {
      double a = first[j];
      double b = second[j];
      first[j] = cos * a + sin * b;
      second[j] = cos * b - sin * a;
    }
  }

  /** v = R⁻¹v. */
  public void solve(double[] v) {
    for (int k = size() - 1; k >= 0; k--) {
      double[] column = triangle.get(k);
      v[k] /= column[k];
      Vectors.addScaled(-v[k], column, v, k);
    }
  }

  /** v = R⁻ᵀv. */
  public void solveTransposed(double[] v) {
    for (int k = 0; k < size(); k++) {
      double[] column = triangle.get(k);
      v[k] = (v[k] - Vectors.dot(column, v, k)) / column[k];
    }
  }

  /** out = factor·Qv. */
  public void expand(double factor, double[] v, double[] out) {
    Arrays.fill(out, 0);
    Panels.add(basis, size(), factor, v, out);
  }
}
