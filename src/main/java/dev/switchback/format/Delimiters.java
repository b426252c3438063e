package dev.switchback.format;

import dev.switchback.Internal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The names of delimiters, which are awkward to write in a URL. */
public final class Delimiters {
  private static final Map<String, Character> NAMED =
      Map.of(
          "comma",
          ',',
          "semicolon",
          ';',
          "tab",
          '\t',
          "pipe",
          '|',
          "space",
          ' ',
          "none",
          ReadOptions.NO_DELIMITER);

  private Delimiters() {}

  /** From a name, or from the character itself. */
  public static Optional<Character> parse(String given) {
    if (given.length() == 1 && "\"\r\n\uFFFF".indexOf(given.charAt(0)) < 0) {
      return Optional.of(given.charAt(0));
    }
    return Optional.ofNullable(
        NAMED.get(given.equals("\\t") ? "tab" : given.toLowerCase(Locale.ROOT)));
  }

  @Internal
  public static String name(char delimiter) {
    return NAMED.entrySet().stream()
        .filter(named -> named.getValue() == delimiter)
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(String.valueOf(delimiter));
  }
}
