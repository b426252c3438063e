package dev.switchback.format.cell;

import dev.switchback.format.DateOrder;
import dev.switchback.table.Dates;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as it is written, before the order of its fields is settled. A month, a quarter or an
 * interval stands for its start.
 *
 * @param fields the three numbers, as they are written
 * @param order null if the spelling leaves it open
 * @param time what follows the date
 * @param traits what the reader may have to tell the user, or to weigh
 */
record DateSpelling(int[] fields, @Nullable DateOrder order, ClockTime time, Set<Trait> traits) {
  enum Trait {
    SHORT_YEAR,
    DOTS,
    DASHES,
    INTERVAL,
    /** 2011-12 may be a month or a financial year. */
    YEAR_SPAN
  }

  private static final int LONGEST = 90;

  /** As in POSIX, 69 is 1969 and 68 is 2068. */
  private static final int PIVOT = 69;

  private static final String NAME = "(\\p{L}{3,10})\\.?";
  private static final String DAY = "(\\d\\d?)(?:st|nd|rd|th|er|\\.)?";
  private static final Pattern UNTIL = Pattern.compile(" (?:[-–—~/]|to|bis) |--|[-–—~/]");
  private static final Pattern WEEKDAY =
      Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");
  private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d\\d?)\\2(\\d\\d?)");
  private static final Pattern EASTERN =
      Pattern.compile("(\\d{4})[年년.] ?(\\d\\d?)[月월.](?: ?(\\d\\d?)[日일.]?)?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d)");
  private static final Pattern DAY_NAME =
      Pattern.compile(DAY + "(?: de |[-/ ])?" + NAME + "(?: de |[-/ ]|, )?(\\d{4}|\\d\\d)");
  private static final Pattern NAME_DAY =
      Pattern.compile(NAME + "[-/ ]" + DAY + "(?:, ?|[-/ ])(\\d{4}|\\d\\d)");
  private static final Pattern YEAR_NAME =
      Pattern.compile("(\\d{4})[-/ ]" + NAME + "(?:[-/ ](\\d\\d?))?");
  private static final Pattern NAME_YEAR =
      Pattern.compile(NAME + "(?:[-/ ]|, )(\\d{4}|(?<=-)\\d\\d)");

  /** As C's ctime writes it, with the year after the time. */
  private static final Pattern YEAR_AFTER_TIME =
      Pattern.compile(
          "(.*\\p{L}) +(\\d\\d?) (\\d\\d:\\d\\d:\\d\\d(?: UTC| GMT| [-+]\\d{4})?) (\\d{4})");

  private static final Pattern YEAR_MONTH =
      Pattern.compile("([12]\\d{3})(?:[-/](?=\\d\\d)|[- ]?[Mm])(\\d\\d?)");
  private static final Pattern MONTH_YEAR = Pattern.compile("(\\d\\d?)[-/]((?:19|20)\\d\\d)");
  private static final Pattern QUARTER =
      Pattern.compile("([12]\\d{3})[-/ :]?[Qq]([1-4])|[Qq]([1-4])[-/ ]([12]\\d{3})");
  private static final Pattern COMPACT =
      Pattern.compile("(\\d{4})(?:(\\d\\d)(?:(\\d\\d)(?:[-_]?((?:\\d\\d){1,3}))?)?)?");
  private static final Pattern COMPACT_DAY = Pattern.compile("([12]\\d{3})(\\d\\d)(\\d\\d)");
  private static final int SHORTEST = "1/1/20".length();
  private static final Map<String, Integer> MONTHS = months();

  /** Null unless the cell has the form of a date. */
  static @Nullable DateSpelling parse(String cell) {
    if (cell.length() > LONGEST || cell.length() < SHORTEST) {
      return null;
    }
    String text = cell.replace('\u202F', ' ').replace('\u00A0', ' ');
    DateSpelling date = point(text);
    return date != null || text.length() <= 2 * SHORTEST ? date : interval(text);
  }

  /** The start of two dates, or of a date and a later time, as in 31.01.2024 00:00 - 01:00. */
  private static @Nullable DateSpelling interval(String text) {
    Matcher until = UNTIL.matcher(text).region(SHORTEST, text.length());
    while (until.find()) {
      DateSpelling start = point(text.substring(0, until.start()));
      String end = text.substring(until.end());
      if (start != null && (point(end) != null || ClockTime.isTime(end))) {
        start.traits.add(Trait.INTERVAL);
        return start;
      }
    }
    return null;
  }

  private static @Nullable DateSpelling point(String text) {
    String date = text;
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    if (date.indexOf(':') > 0 && Character.isLetter(date.charAt(0))) {
      date = YEAR_AFTER_TIME.matcher(date).replaceFirst("$1 $2 $4 $3");
    }
    ClockTime time = ClockTime.ending(date);
    if (time == null) {
      time = ClockTime.NONE;
    } else {
      date = date.substring(0, time.start());
      Matcher day = COMPACT_DAY.matcher(date);
      if (day.matches()) {
        return new DateSpelling(
            fields(day.group(1), day.group(2), day.group(3)), DateOrder.YMD, time, traits);
      }
    }
    if (!date.isEmpty() && Character.isLetter(date.charAt(0))) {
      date = WEEKDAY.matcher(date).replaceFirst("");
    }
    Matcher open = YEAR_LAST.matcher(date);
    if (open.matches()) {
      return undecided(open, time, traits);
    }
    int[] fields = numeric(date, traits);
    fields = fields == null ? named(date, traits) : fields;
    return fields == null ? null : new DateSpelling(fields, DateOrder.YMD, time, traits);
  }

  /**
   * 202401310930, 20240131, 202401 or 2024, which are numbers, and 20240131_0930, which is a code,
   * unless the user says otherwise.
   */
  static @Nullable DateSpelling parseCompact(String cell) {
    Matcher m = COMPACT.matcher(cell);
    if (!m.matches()) {
      return null;
    }
    return m.group(4) != null
        ? point(cell.substring(0, m.end(3)) + "T" + m.group(4))
        : new DateSpelling(
            fields(m.group(1), m.group(2), m.group(3)), DateOrder.YMD, ClockTime.NONE, Set.of());
  }

  /**
   * Days since 1970 if the fields are in this order, or NaN if there is no such date.
   *
   * @param local whether to keep the clock's time, and not to convert it to UTC
   */
  double days(DateOrder assumed, boolean local) {
    DateOrder actual = order == null ? assumed : order;
    int year = fields[actual == DateOrder.YMD ? 0 : 2];
    int month = fields[actual == DateOrder.MDY ? 0 : 1];
    int day = fields[actual == DateOrder.DMY ? 0 : actual == DateOrder.MDY ? 1 : 2];
    if (traits.contains(Trait.SHORT_YEAR)) {
      year += year < PIVOT ? 2000 : 1900;
    }
    boolean exists = month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day);
    return exists
        ? Dates.of(
            LocalDate.of(year, month, day).toEpochDay(), local ? time.micros() : time.utcMicros())
        : Double.NaN;
  }

  /** The orders that may be assumed: all or none, if the spelling fixes its own. */
  Set<DateOrder> possibleOrders() {
    Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);
    if (order == null || Double.isNaN(days(order, true))) {
      orders.removeIf(assumed -> Double.isNaN(days(assumed, true)));
    }
    return orders;
  }

  private static @Nullable DateSpelling undecided(Matcher m, ClockTime time, Set<Trait> traits) {
    if (m.group(4).length() == 2) {
      traits.add(Trait.SHORT_YEAR);
      // 1.2.10 is a version or a section.
      if (m.group(2).equals(".") && m.group(1).length() + m.group(3).length() < 4) {
        return null;
      }
    }
    if (!m.group(2).equals("/")) {
      traits.add(m.group(2).equals(".") ? Trait.DOTS : Trait.DASHES);
    }
    return new DateSpelling(fields(m.group(1), m.group(3), m.group(4)), null, time, traits);
  }

  /** The year, month and day of a date in digits. */
  private static int @Nullable [] numeric(String date, Set<Trait> traits) {
    Matcher m = YEAR_FIRST.matcher(date);
    if (m.matches()) {
      return fields(m.group(1), m.group(3), m.group(4));
    } else if (m.usePattern(EASTERN).matches()) {
      return fields(m.group(1), m.group(2), m.group(3));
    } else if (m.usePattern(YEAR_MONTH).matches()) {
      int[] fields = fields(m.group(1), m.group(2), null);
      if ((fields[0] + 1) % 100 == fields[1] && !Character.isLetter(date.charAt(4))) {
        traits.add(Trait.YEAR_SPAN);
      }
      return fields;
    } else if (m.usePattern(MONTH_YEAR).matches()) {
      return fields(m.group(2), m.group(1), null);
    } else if (m.usePattern(QUARTER).matches()) {
      int[] fields =
          m.group(1) == null
              ? fields(m.group(4), m.group(3), null)
              : fields(m.group(1), m.group(2), null);
      fields[1] = 3 * fields[1] - 2;
      return fields;
    }
    return null;
  }

  /** The year, month and day of a date that names its month. */
  private static int @Nullable [] named(String date, Set<Trait> traits) {
    Matcher m = DAY_NAME.matcher(date);
    if (m.matches()) {
      return named(m.group(3), m.group(2), m.group(1), traits);
    } else if (m.usePattern(NAME_DAY).matches()) {
      return named(m.group(3), m.group(1), m.group(2), traits);
    } else if (m.usePattern(YEAR_NAME).matches()) {
      return named(m.group(1), m.group(2), m.group(3), traits);
    }
    return m.usePattern(NAME_YEAR).matches() ? named(m.group(2), m.group(1), null, traits) : null;
  }

  private static int @Nullable [] named(
      String year, String month, @Nullable String day, Set<Trait> traits) {
    if (year.length() == 2) {
      traits.add(Trait.SHORT_YEAR);
    }
    Integer number = MONTHS.get(month.toLowerCase(Locale.ROOT));
    return number == null ? null : fields(year, number.toString(), day);
  }

  private static int[] fields(String first, @Nullable String second, @Nullable String third) {
    return new int[] {Integer.parseInt(first), number(second, 1), number(third, 1)};
  }

  private static int number(@Nullable String digits, int absent) {
    return digits == null ? absent : Integer.parseInt(digits);
  }

  private static Map<String, Integer> months() {
    Map<String, Integer> months = new HashMap<>(Map.of("sept", 9, "mär", 3, "mrz", 3));
    for (String language : List.of("en", "de", "fr", "es", "it", "pt", "nl")) {
      for (Month month : Month.values()) {
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          String name = month.getDisplayName(style, Locale.forLanguageTag(language));
          months.putIfAbsent(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
        }
      }
    }
    return months;
  }
}
