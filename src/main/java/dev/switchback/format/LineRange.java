package dev.switchback.format;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines from {@code first} to {@code last}, both included. */
public record LineRange(long first, long last) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,18})(?:([-–])(\\d{1,18})?)?");

  /** From 7, 7-12, or 7- for the rest of the file. */
  public static Optional<LineRange> parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      return Optional.empty();
    }
    long first = Long.parseLong(parts.group(1));
    long open = parts.group(2) == null ? first : Long.MAX_VALUE;
    long last = parts.group(3) == null ? open : Long.parseLong(parts.group(3));
    return first <= last ? Optional.of(new LineRange(first, last)) : Optional.empty();
  }

  @Override
  public String toString() {
    return first == last
        ? Long.toString(first)
        : first + "-" + (last == Long.MAX_VALUE ? "" : last);
  }
}
