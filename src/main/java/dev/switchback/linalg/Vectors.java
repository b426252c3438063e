package dev.switchback.linalg;

import java.util.Arrays;

/** Arithmetic on short vectors. Two vectors in one call have the length of the first. */
public final class Vectors {
  private Vectors() {}

  public static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }

  /** The chosen entries. */
  public static double[] pick(double[] a, int[] chosen) {
    double[] picked = new double[chosen.length];
    Arrays.setAll(picked, k -> a[chosen[k]]);
    return picked;
  }

  public static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  /** The product of the first entries, in four running sums so that additions overlap. */
  public static double dot(double[] a, double[] b, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j < length - 3; j += 4) {
      s0 += a[j] * b[j];
      s1 += a[j + 1] * b[j + 1];
      s2 += a[j + 2] * b[j + 2];
      s3 += a[j + 3] * b[j + 3];
    }
    for (; j < length; j++) {
      s0 += a[j] * b[j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** The Euclidean norm, even where the squares would overflow or vanish. */
  public static double norm(double[] a) {
    double squares = dot(a, a);
    if (squares > 1e-280 && squares < 1e280) {
      return Math.sqrt(squares);
    }
    double largest = maxAbs(a);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    squares = 0;
    for (double entry : a) {
      squares += (entry / largest) * (entry / largest);
    }
    return largest * Math.sqrt(squares);
  }

  public static double distance(double[] a, double[] b) {
    double squares = 0;
    for (int j = 0; j < a.length; j++) {
      squares += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return Math.sqrt(squares);
  }

  /** The largest magnitude; NaN if any entry is. */
  public static double maxAbs(double[] a) {
    double largest = 0;
    for (double entry : a) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  public static double sum(double[] a) {
    double sum = 0;
    for (double entry : a) {
      sum += entry;
    }
    return sum;
  }

  public static double sumAbs(double[] a) {
    double sum = 0;
    for (double entry : a) {
      sum += Math.abs(entry);
    }
    return sum;
  }

  public static boolean isFinite(double[] a) {
    // Zero times anything finite is zero.
    double probe = 0;
    for (double entry : a) {
      probe += 0 * entry;
    }
    return probe == 0;
  }

  /** out += factor·a. */
  public static void addScaled(double factor, double[] a, double[] out) {
    addScaled(factor, a, out, a.length);
  }

  /** out += factor·a, on the first entries. */
  public static void addScaled(double factor, double[] a, double[] out, int length) {
    for (int j = 0; j < length; j++) {
      out[j] += factor * a[j];
    }
  }

  public static void scale(double factor, double[] a) {
    for (int j = 0; j < a.length; j++) {
      a[j] *= factor;
    }
  }

  /** out = a − b. */
  public static void subtract(double[] a, double[] b, double[] out) {
    for (int j = 0; j < a.length; j++) {
      out[j] = a[j] - b[j];
    }
  }

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }
}
