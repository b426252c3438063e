package dev.switchback.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import org.jspecify.annotations.Nullable;

/** What a number's spelling shows of the decimal mark in its file. */
public enum DecimalMark {
  /** 12 */
  NONE,
  /** 1.5 */
  POINT,
  /** 1,5 */
  COMMA,
  /** 1.234 */
  POINT_OR_THOUSANDS,
  /** 1,234 */
  COMMA_OR_THOUSANDS;

  /** The mark of a sign, digits with at most one mark, and an exponent; null for anything else. */
  public static @Nullable DecimalMark of(char[] text, int from, int to) {
    int whole = afterSign(text, from, to);
    int mark = afterDigits(text, whole, to);
    boolean marked = mark < to && (text[mark] == '.' || text[mark] == ',');
    int end = marked ? afterDigits(text, mark + 1, to) : mark;
    int decimals = marked ? end - mark - 1 : 0;
    if (mark - whole + decimals == 0 || (end < to && !isExponent(text, end, to))) {
      return null;
    }
    boolean comma = marked && text[mark] == ',';
    if (decimals == 0) {
      return comma ? null : NONE;
    }
    if (decimals == 3 && end == to && mark > whole && mark - whole <= 3 && text[whole] != '0') {
      return comma ? COMMA_OR_THOUSANDS : POINT_OR_THOUSANDS;
    }
    return comma ? COMMA : POINT;
  }

  /** The value of such a number, or NaN if it has the other decimal mark. Overwrites a comma. */
  public double value(char[] text, int from, int to, boolean decimalComma) {
    if (this == (decimalComma ? POINT : COMMA)) {
      return Double.NaN;
    }
    boolean comma = this == COMMA || this == COMMA_OR_THOUSANDS;
    for (int i = from; comma && i < to; i++) {
      text[i] = text[i] == ',' ? '.' : text[i];
    }
    double value = JavaDoubleParser.parseDouble(text, from, to - from);
    boolean thousands = this == (decimalComma ? POINT_OR_THOUSANDS : COMMA_OR_THOUSANDS);
    return thousands ? Math.rint(1000 * value) : value;
  }

  public boolean isAmbiguous() {
    return this == POINT_OR_THOUSANDS || this == COMMA_OR_THOUSANDS;
  }

  private static boolean isExponent(char[] text, int from, int to) {
    int digits = afterSign(text, from + 1, to);
    return (text[from] == 'e' || text[from] == 'E')
        && digits < to
        && afterDigits(text, digits, to) == to;
  }

  private static int afterSign(char[] text, int from, int to) {
    return from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
  }

  private static int afterDigits(char[] text, int from, int to) {
    int i = from;
    while (i < to && text[i] >= '0' && text[i] <= '9') {
      i++;
    }
    return i;
  }
}
