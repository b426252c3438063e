package dev.switchback.linalg;

/** Products with a list of short vectors, four at a time so that loads and loops are shared. */
public final class Panels {
  private Panels() {}

  /** out[k] = ⟨vectors[k], x⟩ for k &lt; count. */
  public static void dots(double[][] vectors, int count, double[] x, double[] out) {
    int k = 0;
    for (; k + 3 < count; k += 4) {
      fourDots(vectors, k, x, x.length, out);
    }
    for (; k < count; k++) {
      out[k] = Vectors.dot(x, vectors[k]);
    }
  }

  /** The same for four vectors from the k-th on, and their first entries. */
  static void fourDots(double[][] vectors, int k, double[] x, int length, double[] out) {
    double[] a = vectors[k];
    double[] b = vectors[k + 1];
    double[] c = vectors[k + 2];
    double[] d = vectors[k + 3];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int j = 0; j < length; j++) {
      s0 += a[j] * x[j];
      s1 += b[j] * x[j];
      s2 += c[j] * x[j];
      s3 += d[j] * x[j];
    }
    out[k] = s0;
    out[k + 1] = s1;
    out[k + 2] = s2;
    out[k + 3] = s3;
  }

  /** out += factor·Σ weights[k]·vectors[k] over k &lt; count. */
  static void add(double[][] vectors, int count, double factor, double[] weights, double[] out) {
    int k = 0;
    for (; k + 3 < count; k += 4) {
      addFour(vectors, k, factor, weights, out, out.length);
    }
    for (; k < count; k++) {
      Vectors.addScaled(factor * weights[k], vectors[k], out);
    }
  }

  /** The same for four vectors from the k-th on, and their first entries. */
  static void addFour(
      double[][] vectors, int k, double factor, double[] weights, double[] out, int length) {
    double[] a = vectors[k];
    double[] b = vectors[k + 1];
    double[] c = vectors[k + 2];
    double[] d = vectors[k + 3];
    double w0 = factor * weights[k];
    double w1 = factor * weights[k + 1];
    double w2 = factor * weights[k + 2];
    double w3 = factor * weights[k + 3];
    for (int j = 0; j < length; j++) {
      out[j] += (w0 * a[j] + w1 * b[j]) + (w2 * c[j] + w3 * d[j]);
    }
  }
}
