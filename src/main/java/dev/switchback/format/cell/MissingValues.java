package dev.switchback.format.cell;

import dev.switchback.format.ReadOptions;
import java.util.Set;

/**
 * The cells that mean "no value", besides the empty one.
 *
 * @param usual whether these are the usual ones, none of which is a number
 */
public record MissingValues(Set<String> markers, boolean usual) {
  public static final MissingValues DEFAULT =
      new MissingValues(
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

  public static MissingValues of(ReadOptions options) {
    return options.missing() == null ? DEFAULT : new MissingValues(options.missing(), false);
  }

  public boolean test(String cell) {
    return cell.isEmpty() || markers.contains(cell);
  }
}
