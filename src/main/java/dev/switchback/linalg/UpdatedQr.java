package dev.switchback.linalg;

import dev.switchback.Internal;
import java.util.Arrays;

/** A thin factorisation N = QR that follows its columns as they come and go, in O(nk) each. */
public final class UpdatedQr {
  private double[][] basis = new double[8][];
  private double[] shares = new double[8];

  /** R by columns. */
  private double[][] triangle = new double[8][];

  private int size;

  public int size() {
    return size;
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
      triangle = Arrays.copyOf(triangle, basis.length);
      shares = new double[basis.length];
    }
    basis[size()] = direction;
    triangle[size++] = column;
  }

  /** Removes a column, and restores the triangle by Givens rotations. */
  public void remove(int index) {
    remove(index, new double[0][]);
  }

  /**
   * The same, and carries vectors of coordinates along. Each one's entry at the new size is then
   * its part along the returned direction, which has left the span.
   */
  @Internal
  public double[] remove(int index, double[][] carried) {
    int count = --size;
    System.arraycopy(triangle, index + 1, triangle, index, count - index);
    for (int k = index; k < count; k++) {
      double[] pivot = triangle[k];
      double length = Math.sqrt(pivot[k] * pivot[k] + pivot[k + 1] * pivot[k + 1]);
      double cos = pivot[k] / length;
      double sin = pivot[k + 1] / length;
      for (int j = k; j < count; j++) {
        rotateEntries(triangle[j], k, cos, sin);
      }
      for (double[] coordinates : carried) {
        rotateEntries(coordinates, k, cos, sin);
      }
      rotate(basis[k], basis[k + 1], cos, sin);
    }
    return basis[count];
  }

  private static void rotateEntries(double[] v, int k, double cos, double sin) {
    double upper = v[k];
    v[k] = cos * upper + sin * v[k + 1];
    v[k + 1] = cos * v[k + 1] - sin * upper;
  }

  private static void rotate(double[] first, double[] second, double cos, double sin) {
    for (int j = 0; j < first.length; j++) {
      double a = first[j];
      double b = second[j];
      first[j] = cos * a + sin * b;
      second[j] = cos * b - sin * a;
    }
  }

  /** v = R⁻¹v, four columns at a time. */
  public void solve(double[] v) {
    for (int end = size(); end > 0; end -= 4) {
      int first = Math.max(0, end - 4);
      for (int k = end - 1; k >= first; k--) {
        double[] column = triangle[k];
        v[k] /= column[k];
        for (int j = first; j < k; j++) {
          v[j] -= v[k] * column[j];
        }
      }
      if (first > 0) {
        Panels.addFour(triangle, first, -1, v, v, first);
      }
    }
  }

  /** v = R⁻ᵀv, four columns at a time. */
  public void solveTransposed(double[] v) {
    for (int first = 0, end = (size() - 1) % 4 + 1; first < size(); first = end, end += 4) {
      if (first > 0) {
        Panels.fourDots(triangle, first, v, first, shares);
      }
      for (int k = first; k < end; k++) {
        double[] column = triangle[k];
        double sum = first > 0 ? shares[k] : 0;
        for (int j = first; j < k; j++) {
          sum += column[j] * v[j];
        }
        v[k] = (v[k] - sum) / column[k];
      }
    }
  }

  /** out = factor·Qv. */
  public void expand(double factor, double[] v, double[] out) {
    Arrays.fill(out, 0);
    Panels.add(basis, size(), factor, v, out);
  }
}
