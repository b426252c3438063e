package dev.switchback.dataset;

import dev.switchback.problem.Spelling;
import dev.switchback.web.ApiException;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.RecordComponent;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks of query parameters. An override that was silently ignored would be a misread. */
final class QueryParameters {
  static final String ENCODING =
      "The encoding of a file without a byte-order mark, such as windows-1251";

  /** Java gives these names to IBM's code pages, and users mean those of Windows. */
  private static final Map<String, String> WINDOWS =
      Map.of(
          "cp932",
          "windows-31j",
          "cp949",
          "x-windows-949",
          "cp950",
          "x-windows-950",
          "cp874",
          "x-windows-874");

  private QueryParameters() {}

  static void refuseUnknown(HttpServletRequest request, Class<? extends Record> parameters) {
    List<String> known =
        Stream.of(parameters.getRecordComponents()).map(RecordComponent::getName).toList();
    for (String name : request.getParameterMap().keySet()) {
      if (!known.contains(name)) {
        throw ApiException.unreadable(
            Spelling.quote(name) + " is not a parameter here. " + Spelling.suggest(name, known));
      }
    }
  }

  static <T> @Nullable T choice(
      String name, @Nullable String given, Map<String, T> choices, String rule) {
    T chosen = given == null ? null : choices.get(given.toLowerCase(Locale.ROOT));
    require(given == null || chosen != null, name, given, rule);
    return chosen;
  }

  static @Nullable Charset encoding(@Nullable String name) {
    try {
      return name == null
          ? null
          : Charset.forName(WINDOWS.getOrDefault(name.toLowerCase(Locale.ROOT), name));
    } catch (IllegalArgumentException e) {
      throw wrong("encoding", name, "a name such as UTF-8, windows-1252 or Shift_JIS");
    }
  }

  static void require(boolean holds, String name, @Nullable Object given, String rule) {
    if (!holds) {
      throw wrong(name, given, rule);
    }
  }

  static ApiException wrong(String name, @Nullable Object given, String rule) {
    return ApiException.unreadable(
        "The parameter '%s' is %s. Give %s."
            .formatted(name, Spelling.quote(String.valueOf(given)), rule));
  }
}
