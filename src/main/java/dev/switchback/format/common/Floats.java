package dev.switchback.format.common;

import dev.switchback.problem.Spelling;

/** Number types that Java lacks, and whole numbers that a double cannot hold. */
public final class Floats {
  public static final int EXACT_DIGITS = 15;

  /** From here on, neighbouring whole numbers share a double. */
  public static final double FIRST_ROUNDED = 0x1p53;

  private Floats() {}

  /** The warning about a column of such numbers, without its remedy. */
  public static String rounded(String column) {
    return "The column %s has whole numbers of more than %s digits. They were rounded, so different ones may now be equal."
        .formatted(Spelling.quote(column), EXACT_DIGITS);
  }

  /** The low bit is kept, so that the halved number rounds as the whole would. */
  public static double fromUnsigned(long bits) {
    return bits >= 0 ? (double) bits : 2.0 * (double) ((bits >>> 1) | (bits & 1));
  }

  /** Half precision: a sign, 5 bits of exponent and 10 of fraction. */
  public static double fromHalf(short bits) {
    int exponent = (bits >> 10) & 31;
    double fraction = bits & 1023;
    if (exponent == 31) {
      return fraction == 0 ? Math.copySign(Double.POSITIVE_INFINITY, bits) : Double.NaN;
    }
    double magnitude =
        exponent == 0 ? Math.scalb(fraction, -24) : Math.scalb(1024 + fraction, exponent - 25);
    return bits < 0 ? -magnitude : magnitude;
  }
}
