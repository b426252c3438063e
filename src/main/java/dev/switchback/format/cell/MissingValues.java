package dev.switchback.format.cell;

import dev.switchback.format.ReadOptions;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The cells that mean "no value", besides the empty one.
 *
 * @param usual whether these are the usual ones, none of which is a number
 */
public record MissingValues(Set<String> markers, boolean usual) {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("[-–—.…]+|:( ?[a-z]{1,3})?|\\[[a-z]{1,3}]|\\((NA|[DSXZ])\\)");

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

  /** For a file that marks its missing cells itself. */
  public static MissingValues ofTyped(ReadOptions options) {
    return options.missing() == null ? new MissingValues(Set.of(), true) : of(options);
  }

  /**
   * Whether the cell is one of the signs that statistical offices put for a figure that is withheld
   * or unknown. Like any word it is missing among numbers, but it is no evidence of text.
   */
  public static boolean isPlaceholder(String cell) {
    return cell.length() <= 6 && PLACEHOLDER.matcher(cell).matches();
  }

  public static MissingValues of(ReadOptions options) {
    return options.missing() == null ? DEFAULT : new MissingValues(options.missing(), false);
  }

  public boolean test(String cell) {
    return cell.isEmpty() || markers.contains(cell);
  }
}
