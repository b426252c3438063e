package dev.switchback.linalg.spectral;

/**
 * The two layouts of a symmetric matrix of order n. Its square has all n² entries. Its triangle,
 * svec, has the lower ones by columns, with those off the diagonal times √2, so that the dot
 * product of two triangles is that of the squares.
 */
public final class Symmetric {
  public static final double ROOT_2 = Math.sqrt(2);

  private Symmetric() {}

  public static int triangleSize(int n) {
    return Math.toIntExact((long) n * (n + 1) / 2);
  }

  /** The largest order whose triangle has at most so many entries. */
  public static int triangleOrder(int size) {
    return (int) ((Math.sqrt(8.0 * size + 1) - 1) / 2);
  }

  /** The largest order whose square has at most so many entries. */
  public static int squareOrder(int size) {
    return (int) Math.sqrt(size);
  }

  /** Where the entries (i, j) and (j, i) lie in the triangle. */
  public static int place(int n, int i, int j) {
    long column = Math.min(i, j);
    return (int) (column * n - column * (column + 1) / 2) + Math.max(i, j);
  }

  /** Writes the lower half of the square, from the triangle that starts at a position. */
  public static void unpack(int n, double[] triangle, int at, double[] square) {
    for (int j = 0, k = at; j < n; k += n - j, j++) {
      int shift = k - j * n - j;
      square[j * n + j] = triangle[k];
      for (int p = j * n + j + 1; p < j * n + n; p++) {
        square[p] = triangle[p + shift] * (1 / ROOT_2);
      }
    }
  }

  /** Writes the triangle from a position on, from the lower half of the square. */
  public static void pack(int n, double[] square, double[] triangle, int at) {
    for (int j = 0, k = at; j < n; k += n - j, j++) {
      int shift = k - j * n - j;
      triangle[k] = square[j * n + j];
      for (int p = j * n + j + 1; p < j * n + n; p++) {
        triangle[p + shift] = square[p] * ROOT_2;
      }
    }
  }

  /** The whole square of the triangle that starts at a position. */
  public static double[] square(int n, double[] triangle, int at) {
    double[] square = new double[n * n];
    unpack(n, triangle, at, square);
    mirror(n, square);
    return square;
  }

  /** Copies the lower half of a square to its upper half. */
  public static void mirror(int n, double[] square) {
    for (int j = 0; j < n; j++) {
      for (int i = j + 1; i < n; i++) {
        square[i * n + j] = square[j * n + i];
      }
    }
  }

  /** (R + Rᵀ)/2, for the square R that starts at a position. */
  public static double[] part(int n, double[] entries, int at) {
    double[] square = new double[n * n];
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        double mean = entries[at + j * n + i] / 2 + entries[at + i * n + j] / 2;
        square[j * n + i] = mean;
        square[i * n + j] = mean;
      }
    }
    return square;
  }

  /** The trace of the square that starts at a position. */
  public static double trace(int n, double[] entries, int at) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += entries[at + i * n + i];
    }
    return sum;
  }

  /** out = uvᵀ, row by row. */
  public static void outer(double[] u, double[] v, double[] out) {
    for (int i = 0; i < u.length; i++) {
      for (int j = 0; j < v.length; j++) {
        out[i * v.length + j] = u[i] * v[j];
      }
    }
  }

  /** out = Aᵀ, for a square A. */
  public static void transpose(int n, double[] a, double[] out) {
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < n; i++) {
        out[j * n + i] = a[i * n + j];
      }
    }
  }
}
