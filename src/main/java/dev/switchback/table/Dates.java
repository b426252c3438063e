package dev.switchback.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Dates as numbers: days since 1970-01-01, with the time as the fraction, to a microsecond. */
public final class Dates {
  public static final long MICROS_A_DAY = 86_400_000_000L;

  /** The count of time that NumPy and pandas call NaT: the least long. */
  public static final double NOT_A_TIME = -0x1p63;

  private static final long FIRST_DAY = LocalDate.of(1, 1, 1).toEpochDay();
  private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();
  private static final Pattern ISO =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,9})?)?)?");
  private static final Pattern OFFSET =
      Pattern.compile("(.{11}\\d\\d:[\\d:.]{2,15}) ?(Z|[+-]\\d\\d(:?\\d\\d)?)");

  private Dates() {}

  /** NaN outside the years 1 to 9999. The microseconds may be negative, or more than a day's. */
  public static double of(long day, long micros) {
    long whole = day + Math.floorDiv(micros, MICROS_A_DAY);
    return whole < FIRST_DAY || whole > LAST_DAY
        ? Double.NaN
        : (double) whole + (double) Math.floorMod(micros, MICROS_A_DAY) / MICROS_A_DAY;
  }

  /** The day that begins at this instant in the zone, or NaN if none does. */
  public static double dayBeginningAt(double instant, ZoneId zone) {
    long second = Math.round(instant * 86_400);
    LocalDate day = LocalDate.ofInstant(Instant.ofEpochSecond(second), zone);
    return !Double.isNaN(instant)
            && of(0, 1_000_000 * day.atStartOfDay(zone).toEpochSecond()) == instant
        ? of(day.toEpochDay(), 0)
        : Double.NaN;
  }

  /** The first day of a period of so many months, or of a day for 0. They count from 1970. */
  public static double ofPeriod(double period, int months) {
    if (!(Math.abs(period) <= LAST_DAY)) {
      return Double.NaN;
    }
    long count = (long) period;
    return of(months == 0 ? count : LocalDate.EPOCH.plusMonths(count * months).toEpochDay(), 0);
  }

  /** Reads 2020-01-31, which a time such as T09:30 or T09:30:15.5 may follow. */
  public static OptionalDouble parse(String text) {
    if (!ISO.matcher(text).matches()) {
      return OptionalDouble.empty();
    }
    try {
      long day = LocalDate.parse(text.substring(0, 10)).toEpochDay();
      long nanos = text.length() > 10 ? LocalTime.parse(text.substring(11)).toNanoOfDay() : 0;
      return DoubleStream.of(of(day, nanos / 1000)).filter(Double::isFinite).findAny();
    } catch (DateTimeException e) {
      return OptionalDouble.empty();
    }
  }

  /** Reads a time with an offset, such as 2020-01-31T09:30+01:00, in UTC. */
  public static OptionalDouble parseInstant(String text) {
    Matcher parts = OFFSET.matcher(text);
    if (!parts.matches() || parse(parts.group(1)).isEmpty()) {
      return OptionalDouble.empty();
    }
    try {
      Instant instant =
          LocalDateTime.parse(parts.group(1).replace(' ', 'T'))
              .toInstant(ZoneOffset.of(parts.group(2)));
      long micros = 1_000_000 * instant.getEpochSecond() + instant.getNano() / 1000;
      return DoubleStream.of(of(0, micros)).filter(Double::isFinite).findAny();
    } catch (DateTimeException e) {
      return OptionalDouble.empty();
    }
  }

  /** The ISO form, with a time unless that is midnight. */
  public static String format(double days) {
    long day = (long) Math.floor(days);
    long micros = 0;
    // Far from 1970 a double cannot hold microseconds, so take the roundest time that fits.
    for (long unit = 1_000_000; unit > 0; unit /= 1000) {
      micros = unit * Math.round((days - (double) day) * MICROS_A_DAY / (double) unit);
      if (of(day, micros) == days) {
        break;
      }
    }
    LocalDateTime time = LocalDate.ofEpochDay(day).atStartOfDay().plusNanos(1000 * micros);
    return micros == 0
        ? time.toLocalDate().toString()
        : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
  }

  /** A time of day or a duration, as 09:30:00. */
  public static String formatTime(long micros) {
    long seconds = Math.abs(micros / 1_000_000);
    String text =
        String.format(
            Locale.ROOT,
            "%s%02d:%02d:%02d.%06d",
            micros < 0 ? "-" : "",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60,
            Math.abs(micros % 1_000_000));
    return text.replaceFirst("\\.0+$|(\\.\\d*?[1-9])0+$", "$1");
  }
}
