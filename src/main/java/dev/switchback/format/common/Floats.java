package dev.switchback.format.common;

/** Binary number types that Java lacks. */
public final class Floats {
  private Floats() {}

  /** The low bit is kept, so that the halved number rounds as the whole would. */
  public static double fromUnsigned(long bits) {
    return bits >= 0 ? (double) bits : 2.0 * (double) ((bits >>> 1) | (bits & 1));
  }

  /** Half precision: a sign, 5 bits of exponent and 10 of fraction. Infinity gives NaN. */
  public static double fromHalf(short bits) {
    int exponent = (bits >> 10) & 31;
    double fraction = bits & 1023;
    if (exponent == 31) {
      return Double.NaN;
    }
    double magnitude =
        exponent == 0 ? Math.scalb(fraction, -24) : Math.scalb(1024 + fraction, exponent - 25);
    return bits < 0 ? -magnitude : magnitude;
  }
}
