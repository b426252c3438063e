package dev.switchback.problem.fault;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as messages show them. */
public final class Words {
  private Words() {}

  public static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value).replace(".0E", "e").replace('E', 'e');
  }

  /** "1 row", "2 rows". */
  public static String count(long count, String noun) {
    String plural = noun.equals("entry") ? "entries" : noun + "s";
    return count + " " + (count == 1 ? noun : plural);
  }

  public static String megabytes(long bytes) {
    return String.format(Locale.ROOT, "%,.1f MB", bytes / 1e6);
  }

  /** A computed number, to five digits. */
  public static String rounded(double value) {
    return number(
        Double.isFinite(value)
            ? new BigDecimal(value).round(new MathContext(5)).doubleValue()
            : value);
  }
}
