package dev.switchback.format.cell;

import dev.switchback.format.common.Floats;
import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells a column of codes and bands, such as 3+ and B7TX820 among plain digits, from a column of
 * measurements with a few slips. The rules are heuristic; the parameters text and number override.
 */
final class CodeSurvey implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String NUMBER = "\\p{Sc}?(\\d[\\d.,]{0,14})[kKM%]?";
  private static final String UNIT = "(?: ?\\p{L}[\\p{L} ./]{0,20})?";
  private static final Pattern BELOW =
      Pattern.compile(
          "(?i)(?:[<≤]=? ?|(?:under|below|less than|fewer than|up to) )" + NUMBER + UNIT);
  private static final Pattern ABOVE =
      Pattern.compile(
          "(?i)(?:[>≥]=? ?|(?:over|above|more than) )"
              + NUMBER
              + UNIT
              + "|"
              + NUMBER
              + "(?: ?\\+|"
              + UNIT
              + " (?:or|and) (?:more|over|above|older|up))"
              + UNIT);
  private static final Pattern BETWEEN =
      Pattern.compile("(?i)" + NUMBER + "(?: ?[-–] ?| to )" + NUMBER + UNIT);

  /** O, I and l are what slips of the finger and of scanners put for digits. */
  private static final Pattern CODE =
      Pattern.compile("(?=.*\\d)(?=.*[A-HJ-NP-Z])[A-Z\\d][A-Z\\d ./_-]*");

  private static final Pattern MIXED = Pattern.compile("(?=.*\\d)(?=.*[\\p{L}-])[\\p{L}\\d./_-]+");
  private static final int LONGEST = 40;

  /** A column with fewer numbers than this is not long, so one odd cell weighs more. */
  private static final int FEW = 20;

  private long bands;
  private long codes;
  private long mixed;
  private double highestBelow = Double.NaN;
  private double lowestAbove = Double.NaN;
  private String example = "";

  private boolean whole = true;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;
  private int shortest = Integer.MAX_VALUE;
  private int longest;

  /** Whether the numbers so far are whole. After that their values are not needed. */
  boolean isWhole() {
    return whole;
  }

  /** A number, with the length of its cell. NaN stands for any that is not whole. */
  void addNumber(double value, int length) {
    whole &= value == Math.rint(value);
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    shortest = Math.min(shortest, length);
    longest = Math.max(longest, length);
  }

  /** Counts a cell that is no number. */
  void addOther(String cell) {
    if (cell.length() > LONGEST || cell.chars().noneMatch(Character::isDigit)) {
      return;
    }
    Matcher m = BELOW.matcher(cell);
    if (m.matches()) {
      bands++;
      highestBelow = bound(m.group(1));
    } else if (m.usePattern(ABOVE).matches()) {
      bands++;
      lowestAbove = bound(m.group(1) == null ? m.group(2) : m.group(1));
    } else if (m.usePattern(BETWEEN).matches()) {
      bands++;
    } else if (m.usePattern(CODE).matches()) {
      codes++;
    } else if (m.usePattern(MIXED).matches()) {
      mixed++;
    } else {
      return;
    }
    example = example.isEmpty() ? cell : example;
  }

  /** Adds what was found in later rows. */
  void merge(CodeSurvey later) {
    bands += later.bands;
    codes += later.codes;
    mixed += later.mixed;
    highestBelow = Double.isNaN(later.highestBelow) ? highestBelow : later.highestBelow;
    lowestAbove = Double.isNaN(later.lowestAbove) ? lowestAbove : later.lowestAbove;
    example = example.isEmpty() ? later.example : example;
    whole &= later.whole;
    least = Math.min(least, later.least);
    greatest = Math.max(greatest, later.greatest);
    shortest = Math.min(shortest, later.shortest);
    longest = Math.max(longest, later.longest);
  }

  private static double bound(String digits) {
    return digits.matches("\\d+") ? Double.parseDouble(digits) : Double.NaN;
  }

  /** Whether whole numbers are spelt with more digits than a double holds. */
  boolean losesDigits() {
    return whole
        && longest > Floats.EXACT_DIGITS
        && Math.max(greatest, -least) >= Floats.FIRST_ROUNDED;
  }

  String example() {
    return example;
  }

  boolean isCategorical(long numbers) {
    long odd = bands + codes;
    if (!whole) {
      // Among measurements, <0.5 is a reading below the limit of detection.
      return (codes > 1 && 50 * codes >= numbers) || (bands > 1 && bands >= numbers);
    }
    boolean closesTheScale = highestBelow <= least || lowestAbove >= greatest;
    boolean recurs = (odd > 2 && 1000 * odd >= numbers) || (odd == 2 && 50 * odd >= numbers);
    boolean frequent = odd + mixed > 1 && 10 * (odd + mixed) >= numbers;
    boolean fixedWidth =
        codes > 0
            && shortest == longest
            && example.length() == longest
            && longest > 3
            && example.chars().filter(Character::isLetter).count() > 1;
    boolean standsOut =
        numbers < FEW && (bands > 0 || (codes > 0 && Character.isLetter(example.charAt(0))));
    return closesTheScale || recurs || frequent || fixedWidth || standsOut;
  }
}
