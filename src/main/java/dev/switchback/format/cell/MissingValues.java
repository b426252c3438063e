package dev.switchback.format.cell;

import dev.switchback.format.ReadOptions;
import java.io.Serializable;
import java.util.Set;
import java.util.regex.Pattern;

/** The cells that mean "no value", besides the empty one. */
public final class MissingValues implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern PLACEHOLDER =
      Pattern.compile("[-–—.…]+|:( ?[a-z]{1,3})?|\\[[a-z]{1,3}]|\\((NA|[DSXZ])\\)");

  public static final MissingValues DEFAULT =
      new MissingValues(
          Set.of(
              ("NA N/A n/a N/a n.a. <NA> NaN nan NAN -nan NaT null NULL \\N ? #N/A #DIV/0! #VALUE! #REF! #NUM!"
                      + " #NAME? #NULL! #SPILL! #CALC! #FIELD! #BLOCKED! #CONNECT! #BUSY! #UNKNOWN! #GETTING_DATA")
                  .split(" ")));

  private final Set<String> markers;

  /** The values of the markers that are numbers. */
  private final double[] numbers;

  public MissingValues(Set<String> markers) {
    this.markers = Set.copyOf(markers);
    numbers =
        markers.stream()
            .mapToDouble(
                marker -> {
                  Numeral numeral = Numeral.parse(marker);
                  return numeral == null || !numeral.unit().isEmpty()
                      ? Numeral.infinity(marker)
                      : numeral.value(false);
                })
            .filter(value -> !Double.isNaN(value))
            .toArray();
  }

  /** For a file that marks its missing cells itself. */
  public static MissingValues ofTyped(ReadOptions options) {
    return options.missing() == null ? new MissingValues(Set.of()) : of(options);
  }

  public static MissingValues of(ReadOptions options) {
    return options.missing() == null ? DEFAULT : new MissingValues(options.missing());
  }

  /**
   * Whether the cell is one of the signs that statistical offices put for a figure that is withheld
   * or unknown. Like any word it is missing among numbers, but it is no evidence of text.
   */
  public static boolean isPlaceholder(String cell) {
    return cell.length() <= 6 && PLACEHOLDER.matcher(cell).matches();
  }

  public Set<String> markers() {
    return markers;
  }

  /** Whether any marker is a number. */
  public boolean hasNumbers() {
    return numbers.length > 0;
  }

  public boolean test(String cell) {
    return cell.isEmpty() || markers.contains(cell);
  }

  /** NaN for a marker's value however it is spelt, also in single precision; else the value. */
  public double filter(double value) {
    for (double marker : numbers) {
      // Between 2^24 and 2^53, single precision would round a marker to another whole number.
      if (value == marker
          || (value == (float) marker
              && (Math.abs(marker) < 0x1p24 || Math.abs(marker) > 0x1p53))) {
        return Double.NaN;
      }
    }
    return value;
  }
}
