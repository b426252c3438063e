package dev.switchback.format;

import dev.switchback.Internal;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a table but its cells. Datasets store this as JSON, so the names are fixed.
 *
 * @param entries how many numbers the rows hold
 * @param header the columns' names, if the file gives them
 * @param levels each text column's distinct values as first met; none if it has too many
 * @param gaps the missing cells, by column
 * @param reading how the file was read, by the parameters that would say so
 */
public record Table(
    Format format,
    int rows,
    int columns,
    boolean sparse,
    long entries,
    @Nullable List<String> header,
    Map<Integer, List<String>> levels,
    Map<Integer, Gap> gaps,
    Map<String, String> reading,
    List<String> warnings) {

  /**
   * A column's missing cells, and the first of them.
   *
   * @param row from 0
   * @param line from 1, or 0 in a file that has no lines
   */
  public record Gap(int count, int row, long line, String text) {}

  /** The column that holds a LIBSVM file's labels, which is the last; otherwise −1. */
  public int labelColumn() {
    return format == Format.LIBSVM ? columns - 1 : -1;
  }

  public String name(int column) {
    if (header != null) {
      return header.get(column);
    }
    return column == labelColumn() ? "label" : defaultName(column);
  }

  @Internal
  public static String defaultName(int column) {
    return "c" + column;
  }

  /** Text as names and levels hold it: no outer spaces, accents composed, one kind of line end. */
  public static String tidy(String text) {
    return Normalizer.normalize(text.strip(), Normalizer.Form.NFC)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }
}
