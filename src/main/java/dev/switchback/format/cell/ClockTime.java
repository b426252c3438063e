package dev.switchback.format.cell;

import dev.switchback.table.Dates;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The time that follows a date, as it is written.
 *
 * @param start where it begins in the cell, with what parts it from the date
 * @param micros since midnight on its own clock
 * @param offset the minutes by which that clock is ahead of UTC
 * @param zoned whether the cell gives that offset
 * @param named whether it only names a zone, such as CST, which may stand for several offsets
 * @param mayBeSpan whether the offset could be a later time, as in 05:00-06:00
 */
record ClockTime(
    int start, long micros, int offset, boolean zoned, boolean named, boolean mayBeSpan) {
  static final ClockTime NONE = new ClockTime(0, 0, 0, false, false, false);

  private static final int MINUTES_A_DAY = 24 * 60;
  private static final String ZONE =
      "(?<zone> ?(?<utc>Z|UTC|GMT|\\((?:UTC|GMT)\\))?(?:(?<sign>[-+])(?<hours>\\d\\d):?(?<minutes>\\d\\d)?)?"
          + "(?:\\[[\\w/+-]+]| (?-i:(?<name>[A-Z]{2,4}T|MES?Z|\\([A-Z]{2,4}[TZ]\\))))?)$";
  private static final Pattern SPELT =
      Pattern.compile(
          "(?i)(?:T|,? +|_|:(?=\\d\\d:\\d\\d:))(?<hour>\\d\\d?):(?<minute>\\d\\d)"
              + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)? ?(?<half>[AP]M)?"
              + ZONE);

  /** Without colons, a time counts only after a whole date in digits. An hour alone needs its T. */
  private static final Pattern COMPACT =
      Pattern.compile(
          "(?:\\d{8}|\\d{4}-\\d\\d-\\d\\d|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4})(?<time>T|[ :](?=\\d{4}|\\d\\d[:.]))(?<hour>\\d\\d)"
              + "(?:[:.]?(?<minute>\\d\\d)(?:\\.?(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)?(?<half> ?[AP]M)?"
              + ZONE);

  /** The time at the end of the text, or null if there is none that a clock shows. */
  static @Nullable ClockTime ending(String text) {
    int colon = text.indexOf(':');
    Matcher time = colon > 0 ? SPELT.matcher(text) : null;
    // No time begins before the hour of the first colon, and the commas and spaces that lead to it.
    int from = Math.max(0, colon - "T00".length());
    while (from > 0 && (text.charAt(from - 1) == ' ' || text.charAt(from - 1) == ',')) {
      from--;
    }
    if (time != null && time.find(from)) {
      return of(time, time.start());
    }
    time = text.length() > "2024-01-31".length() ? COMPACT.matcher(text) : null;
    return time != null && time.matches() ? of(time, time.start("time")) : null;
  }

  static boolean isTime(String text) {
    return SPELT.matcher(" " + text).matches();
  }

  private static @Nullable ClockTime of(Matcher time, int start) {
    int hour = number(time, "hour");
    int minute = number(time, "minute");
    int second = number(time, "second");
    String half = time.group("half");
    if (hour > (half == null ? 24 : 12) || minute > 59 || second > 60) {
      return null;
    } else if (half != null) {
      hour = hour % 12 + (half.strip().equalsIgnoreCase("PM") ? 12 : 0);
    }
    String digits = time.group("fraction");
    int fraction = digits == null ? 0 : Integer.parseInt((digits + "00000").substring(0, 6));
    int minutes = 60 * hour + minute;
    long micros = 1_000_000L * (60L * minutes + second) + fraction;
    if (time.group("zone").isEmpty()) {
      return new ClockTime(start, micros, 0, false, false, false);
    }
    int offset = 60 * number(time, "hours") + number(time, "minutes");
    boolean behind = "-".equals(time.group("sign"));
    boolean zoned = time.group("sign") != null || time.group("utc") != null;
    return new ClockTime(
        start,
        micros,
        behind ? -offset : offset,
        zoned,
        !zoned && time.group("name") != null,
        behind
            && time.group("second") == null
            && Character.toUpperCase(time.group().charAt(0)) != 'T'
            && time.group("utc") == null
            && time.group("minutes") != null
            && Math.floorMod(offset - minutes, MINUTES_A_DAY) <= MINUTES_A_DAY / 2);
  }

  private static int number(Matcher time, String group) {
    String digits = time.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  long utcMicros() {
    return micros - 60_000_000L * offset;
  }

  boolean isMidnight() {
    return micros % Dates.MICROS_A_DAY == 0;
  }
}
