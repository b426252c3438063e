package dev.switchback.linalg.dense;

import java.util.Arrays;

/**
 * exp and log over arrays, to a few ulps and several times as fast as {@link Math}. The work is
 * split into short loops without branches, which the compiler turns into vector instructions.
 */
public final class Elementwise {
  private static final int CHUNK = 512;
  private static final double LOG2_E = 1.4426950408889634;

  /** log 2 in two parts, of which the first has an exact product with any exponent. */
  private static final double LN2_HIGH = 0x1.62e42feep-1;

  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  private static final ThreadLocal<Elementwise> CURRENT = ThreadLocal.withInitial(Elementwise::new);

  private final double[] input = new double[CHUNK];
  private final double[] result = new double[CHUNK];
  private final double[] reduced = new double[CHUNK];
  private final double[] spare = new double[CHUNK];

  private Elementwise() {}

  /** v_i = exp(v_i) for from ≤ i &lt; to. */
  public static void exp(double[] v, int from, int to) {
    Elementwise own = CURRENT.get();
    for (int at = from; at < to; at += CHUNK) {
      int count = Math.min(CHUNK, to - at);
      System.arraycopy(v, at, own.result, 0, count);
      own.exponentiate(count);
      System.arraycopy(own.result, 0, v, at, count);
    }
  }

  /** derivatives_i = 1/(1 + exp(−v_i)), and then v_i = log(1 + exp(v_i)), for from ≤ i &lt; to. */
  public static void softplus(double[] v, double[] derivatives, int from, int to) {
    Elementwise own = CURRENT.get();
    for (int at = from; at < to; at += CHUNK) {
      int count = Math.min(CHUNK, to - at);
      System.arraycopy(v, at, own.input, 0, count);
      negateMagnitudes(own.input, own.result, count);
      own.exponentiate(count);
      sigmoid(own.input, own.result, own.spare, count);
      System.arraycopy(own.spare, 0, derivatives, at, count);
      own.logOfOnePlus(count);
      addPositiveParts(own.input, own.result, count);
      System.arraycopy(own.result, 0, v, at, count);
    }
  }

  private static void negateMagnitudes(double[] v, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = -Math.abs(v[i]);
    }
  }

  /** With e = exp(−|v|), the numerator is 1 for a positive v and e otherwise. */
  private static void sigmoid(double[] v, double[] e, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = Math.min(1, Math.max(e[i], v[i] * 1e300)) / (1 + e[i]);
    }
  }

  private static void addPositiveParts(double[] v, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] += Math.max(v[i], 0);
    }
  }

  /** exp(k·log 2 + r) = 2^k·exp(r), by Taylor's series to degree 13 for |r| ≤ log 2 / 2. */
  private void exponentiate(int count) {
    reduce(result, spare, reduced, count);
    Arrays.fill(result, 0, count, 1 / 6227020800.0);
    horner(result, reduced, count, 1 / 479001600.0, 1 / 39916800.0, 1 / 3628800.0, 1 / 362880.0);
    horner(result, reduced, count, 1 / 40320.0, 1 / 5040.0, 1 / 720.0, 1 / 120.0);
    horner(result, reduced, count, 1 / 24.0, 1 / 6.0, 0.5, 1);
    scale(result, reduced, spare, count);
  }

  private static void reduce(double[] v, double[] powers, double[] rests, int count) {
    for (int i = 0; i < count; i++) {
      v[i] = Math.max(-750, Math.min(750, v[i]));
    }
    for (int i = 0; i < count; i++) {
      double k = Math.rint(v[i] * LOG2_E);
      powers[i] = k;
      rests[i] = (v[i] - k * LN2_HIGH) - k * LN2_LOW;
    }
  }

  /** Four more steps of Horner's rule. */
  private static void horner(
      double[] sums, double[] at, int count, double a, double b, double c, double d) {
    for (int i = 0; i < count; i++) {
      double t = at[i];
      sums[i] = (((sums[i] * t + a) * t + b) * t + c) * t + d;
    }
  }

  /** The power of 2 comes in two factors, so that overflow and underflow happen as they should. */
  private static void scale(double[] sums, double[] rests, double[] powers, int count) {
    for (int i = 0; i < count; i++) {
      long k = Double.doubleToRawLongBits(powers[i] + 0x1.8p52);
      long half = k >> 1;
      double first = Double.longBitsToDouble((half + 1023) << 52);
      sums[i] = (sums[i] * rests[i] + 1) * first * Double.longBitsToDouble((k - half + 1023) << 52);
    }
  }

  /** log(1 + e) = 2·atanh(s) with s = e/(2 + e) ≤ 1/3, by 17 terms of its series. */
  private void logOfOnePlus(int count) {
    ratios(result, reduced, count);
    Arrays.fill(spare, 0, count, 1 / 33.0);
    for (int odd = 31; odd > 0; odd -= 8) {
      horner(spare, reduced, count, 1.0 / odd, 1.0 / (odd - 2), 1.0 / (odd - 4), 1.0 / (odd - 6));
    }
    multiply(spare, result, count);
  }

  /** Turns e into 2s, and writes s². */
  private static void ratios(double[] e, double[] squares, int count) {
    for (int i = 0; i < count; i++) {
      double twice = e[i] / (1 + 0.5 * e[i]);
      e[i] = twice;
      squares[i] = 0.25 * twice * twice;
    }
  }

  private static void multiply(double[] factors, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] *= factors[i];
    }
  }
}
