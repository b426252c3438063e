package dev.switchback.format;

import java.util.Set;

/**
 * The cells that mean "no value", besides the empty one.
 *
 * @param usual whether these are the usual ones, none of which is a number
 */
record Missing(Set<String> markers, boolean usual) {
  static final Missing DEFAULT =
      new Missing(
          Set.of(
              "NA",
              "N/A",
              "n/a",
              "N/a",
              "n.a.",
              "<NA>",
              "NaN",
              "nan",
              "NAN",
              "-nan",
              "null",
              "NULL",
              "\\N",
              "?",
              "inf",
              "-inf",
              "Inf",
              "-Inf",
              "Infinity",
              "-Infinity",
              "#N/A",
              "#DIV/0!",
              "#VALUE!",
              "#REF!",
              "#NUM!",
              "#NAME?",
              "#NULL!"),
          true);

  static Missing of(ReadOptions options) {
    return options.missing() == null ? DEFAULT : new Missing(options.missing(), false);
  }

  boolean test(String cell) {
    return cell.isEmpty() || markers.contains(cell);
  }
}
