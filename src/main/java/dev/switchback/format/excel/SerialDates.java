package dev.switchback.format.excel;

import dev.switchback.table.Dates;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A workbook stores a date or a time as a number of days, and only the cell's format shows that.
 */
final class SerialDates {
  private static final long DAY_ZERO_1900 = LocalDate.of(1899, 12, 30).toEpochDay();
  private static final long DAY_ZERO_1904 = LocalDate.of(1904, 1, 1).toEpochDay();

  /** Excel counts a 29 February 1900, which is day 60. */
  private static final int FALSE_LEAP_DAY = 60;

  /** Adding hours to a time carries into days. From 1910 on, those are taken for a date. */
  private static final int FIRST_DATE = 3654;

  private static final double MOST_DAYS = 3e6;
  private static final long MILLIS_A_DAY = 86_400_000;

  /** Quoted and escaped text, padding, colours, conditions and locales. */
  private static final Pattern LITERALS =
      Pattern.compile("(?i)\"[^\"]*\"|[\\\\_*].|\\[(?!(h+|m+|s+)])[^]]*]|general|standard");

  private enum Style {
    NUMBER,
    DATE,
    TIME,
    ELAPSED
  }

  private final boolean from1904;
  private final Map<Integer, Style> styles = new HashMap<>();

  SerialDates(boolean from1904) {
    this.from1904 = from1904;
  }

  /** The number as an ISO date or as a time, or null if its format shows it as a number. */
  @Nullable String text(double serial, int formatId, @Nullable String format) {
    Style style = styles.computeIfAbsent(formatId, id -> style(id, format));
    if (style == Style.NUMBER || !(Math.abs(serial) < MOST_DAYS)) {
      return null;
    }
    long millis = Math.round(serial * MILLIS_A_DAY);
    if (style == Style.TIME && millis >= 0 && serial < FIRST_DATE) {
      return Dates.formatTime(1000 * (millis % MILLIS_A_DAY));
    } else if (style == Style.ELAPSED || (millis >= 0 && millis < MILLIS_A_DAY)) {
      return Dates.formatTime(1000 * millis);
    }
    long zero =
        from1904 ? DAY_ZERO_1904 : DAY_ZERO_1900 + (serial > 0 && serial < FALSE_LEAP_DAY ? 1 : 0);
    double days = Dates.of(zero, 1000 * millis);
    return Double.isNaN(days) ? null : Dates.format(days);
  }

  private static Style style(int id, @Nullable String format) {
    if (format == null) {
      // The built-in East Asian and Thai formats, which have no code in the file.
      boolean date = (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
      return date ? Style.DATE : Style.NUMBER;
    }
    String code =
        LITERALS
            .matcher(format)
            .replaceAll("")
            .replaceFirst("(?s);.*", "")
            .toLowerCase(Locale.ROOT);
    if (code.contains("[")) {
      return Style.ELAPSED;
    }
    // A place for a digit makes it a number, unless it is a fraction of a second.
    boolean digits = code.replaceAll("s[.,]0+", "s").matches("(?s).*[0#?].*");
    if (digits || !code.matches("(?s).*[ymdhs].*")) {
      return Style.NUMBER;
    }
    return code.matches("(?s).*[hs].*") && !code.matches("(?s).*([yd]|mmm).*")
        ? Style.TIME
        : Style.DATE;
  }
}
