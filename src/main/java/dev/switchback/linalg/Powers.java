package dev.switchback.linalg;

import dev.switchback.Internal;

/** Powers of numbers, and p-norms of vectors. */
@Internal
public final class Powers {
  private Powers() {}

  /** For a base of at least 0. The exponents that models mostly have cost a root or a product. */
  public static double of(double base, double exponent) {
    double size = Math.abs(exponent);
    if (size > 3 || 2 * size != Math.rint(2 * size)) {
      return Math.pow(base, exponent);
    }
    double whole = size < 1 ? 1 : size < 2 ? base : size < 3 ? base * base : base * base * base;
    double power = size == Math.rint(size) ? whole : whole * Math.sqrt(base);
    return exponent < 0 ? 1 / power : power;
  }

  /** ‖a‖_p for 1 ≤ p &lt; ∞, even where the powers would overflow or vanish. */
  public static double norm(double[] a, double order) {
    if (order == 2) {
      return Vectors.norm(a);
    }
    double largest = Vectors.maxAbs(a);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    // Kahan's summation.
    double sum = 0;
    double lost = 0;
    for (double entry : a) {
      double power = of(Math.abs(entry) / largest, order) - lost;
      lost = (sum + power) - sum - power;
      sum += power;
    }
    return largest * Math.pow(sum, 1 / order);
  }

  /** out = factor·∇‖a‖_p, given that norm, which is above 0. The two may be one array. */
  public static void gradient(double factor, double[] a, double order, double norm, double[] out) {
    for (int i = 0; i < a.length; i++) {
      out[i] = factor * Math.copySign(of(Math.abs(a[i]) / norm, order - 1), a[i]);
    }
  }
}
