package dev.switchback.format.cell;

import dev.switchback.table.DecimalMark;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as people and spreadsheets write it: 1,234.50, 1 234,5, (20.75), $5, 12 kg, 7%.
 *
 * @param digits the number without grouping or unit
 * @param unit empty if there is none
 */
public record Numeral(String digits, DecimalMark mark, String unit) {
  /** The units that are known as such even without a space before them. */
  public static final String UNITS =
      "%|‰|\\p{Sc}|°[CF]?|[kmµ]?g|lbs?|[kcmµ]?m[²³]?|km/h|m?s|min|h|[kM]?Wh?|m?[lL]";

  private static final int LONGEST = 80;
  private static final Pattern INFINITY = Pattern.compile("[-+−]?(inf|Inf|INF|[iI]nfinity|∞)");
  private static final Pattern PARTS =
      Pattern.compile(
          "(?<sign>[-+]?) ?(?<before>[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY)? ?(?<inner>[-+]?)"
              + "(?<body>[.,]?\\d(?:[\\d.,' ]*\\d)?\\.?(?:[eE][-+]?\\d+|[dD][-+]\\d+)?)(?<minus>-?)"
              + "(?: ?(?<known>"
              + UNITS
              + ")| (?<after>\\p{L}[\\p{L}/²³]{0,11}\\.?))?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "(?<whole>[1-9]\\d{0,2}(?<group>[.,' ])\\d{3}(?:\\k<group>\\d{3})*|[1-9]\\d?(?:,\\d\\d)+,\\d{3})"
              + "(?:(?<mark>[.,])(?<decimals>\\d+))?");

  /** Footnote marks, and the status flags of Eurostat and the ONS: 12.3*, 12.3 p, 12.3 [r]. */
  private static final Pattern FLAG =
      Pattern.compile(
          "(?<=\\d)( ?([*†‡]{1,3}|\\[[a-z\\d]{1,3}]|\\([a-zA-Z]\\))| (?!s$)[bdeprsu]{1,3})$");

  /** The cell without a footnote mark or a status flag after its last digit. */
  public static String withoutFlag(String cell) {
    boolean bare =
        cell.isEmpty()
            || cell.length() > LONGEST
            || Character.isDigit(cell.charAt(cell.length() - 1));
    return bare ? cell : FLAG.matcher(cell).replaceFirst("");
  }

  public static @Nullable Numeral parse(String cell) {
    if (cell.length() > LONGEST || cell.chars().noneMatch(Character::isDigit)) {
      return null;
    }
    String text = plain(cell);
    if (text.matches("\\p{Sc}? ?\\(.*\\)")) {
      text = "-" + text.replaceFirst("\\(", "").substring(0, text.length() - 2);
    }
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    String sign = parts.group("sign") + parts.group("inner") + parts.group("minus");
    String unit = group(parts, "before") + group(parts, "known") + singular(group(parts, "after"));
    return sign.length() > 1 ? null : of(sign, parts.group("body"), unit);
  }

  private static @Nullable Numeral of(String sign, String body, String unit) {
    char[] chars = body.replace('d', 'e').replace('D', 'e').toCharArray();
    DecimalMark mark = DecimalMark.of(chars, 0, chars.length);
    if (mark != null) {
      return new Numeral(sign + new String(chars), mark, unit);
    }
    Matcher grouped = GROUPED.matcher(body);
    if (!grouped.matches()) {
      return null;
    }
    String whole = grouped.group("whole");
    boolean point = whole.contains(",") || group(grouped, "mark").equals(".");
    boolean comma = whole.contains(".") || group(grouped, "mark").equals(",");
    String digits = sign + whole.replaceAll("\\D", "") + "." + group(grouped, "decimals");
    DecimalMark shown = point ? DecimalMark.POINT : DecimalMark.COMMA;
    return point && comma
        ? null
        : new Numeral(digits, point || comma ? shown : DecimalMark.NONE, unit);
  }

  /**
   * NaN if the number has the other decimal mark. A percentage is a fraction, as in a spreadsheet.
   */
  public double value(boolean decimalComma) {
    double value = mark.value(digits.toCharArray(), 0, digits.length(), decimalComma);
    return unit.equals("%") ? value / 100 : value;
  }

  /** ±∞ for inf, -Infinity and the like, and NaN for any other cell. */
  public static double infinity(String cell) {
    if (cell.isEmpty()
        || "fFy∞".indexOf(cell.charAt(cell.length() - 1)) < 0
        || !INFINITY.matcher(cell).matches()) {
      return Double.NaN;
    }
    return "-−".indexOf(cell.charAt(0)) < 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
  }

  /** A number as a file would spell it: 2024, not 2024.0. */
  public static String plainText(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e18
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** "1 year" and "2 years" have the same unit. */
  private static String singular(String unit) {
    return unit.length() > 3 && unit.endsWith("s") ? unit.substring(0, unit.length() - 1) : unit;
  }

  private static String group(Matcher matcher, String name) {
    String found = matcher.group(name);
    return found == null ? "" : found;
  }

  /** Full-width and typographic signs as ASCII. NFKC would also turn 10² into 102. */
  private static String plain(String cell) {
    char[] chars = cell.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c >= '！' && c <= '～') {
        chars[i] = (char) (c - '！' + '!');
      } else if (c == '−' || c == '–') {
        chars[i] = '-';
      } else if (c == '’') {
        chars[i] = '\'';
      } else if (Character.isSpaceChar(c)) {
        chars[i] = ' ';
      } else if (Character.isDigit(c)) {
        chars[i] = Character.forDigit(Character.digit(c, 10), 10);
      }
    }
    return new String(chars);
  }
}
