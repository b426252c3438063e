package dev.switchback.format;

import dev.switchback.Internal;
import dev.switchback.table.DataTable;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a table but its cells. Datasets store this as JSON, so the names are fixed.
 *
 * @param entries how many numbers the rows hold
 * @param header the columns' names, if the file gives them
 * @param levels each text or date column's distinct values as first met; none if it has too many
 * @param dates for each date column, the date of each of its levels. Its cells hold dates too, as
 *     days since 1970-01-01
 * @param counters the columns of numbers that only count the rows, or spell dates as 20240131 does
 * @param gaps the missing cells, by column
 * @param infinite how many cells hold ±∞, for the columns that have any
 * @param sheets the names of a workbook's sheets that hold values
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
    List<String> warnings,
    Map<Integer, List<Double>> dates,
    Set<Integer> counters,
    Map<Integer, Integer> infinite,
    @Nullable List<String> sheets) {

  /**
   * Descriptions of version 1 lack the last four components, and those of version 2 the last two.
   */
  public Table {
    dates = Objects.requireNonNullElse(dates, Map.of());
    counters = Objects.requireNonNullElse(counters, Set.of());
    infinite = Objects.requireNonNullElse(infinite, Map.of());
  }

  /** A table without infinite cells or sheets. */
  public Table(
      Format format,
      int rows,
      int columns,
      boolean sparse,
      long entries,
      @Nullable List<String> header,
      Map<Integer, List<String>> levels,
      Map<Integer, Gap> gaps,
      Map<String, String> reading,
      List<String> warnings,
      Map<Integer, List<Double>> dates,
      Set<Integer> counters) {
    this(
        format, rows, columns, sparse, entries, header, levels, gaps, reading, warnings, dates,
        counters, Map.of(), null);
  }

  /** A table without dates. */
  public Table(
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
    this(
        format, rows, columns, sparse, entries, header, levels, gaps, reading, warnings, Map.of(),
        Set.of());
  }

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

  @Internal
  public DataTable.Kind kind(int column) {
    if (dates.containsKey(column)) {
      return DataTable.Kind.DATE;
    }
    return levels.containsKey(column) ? DataTable.Kind.TEXT : DataTable.Kind.NUMBER;
  }

  /** From a cell of a text or date column that has levels, to its position among them. */
  @Internal
  public DoubleToIntFunction levelOf(int column) {
    List<Double> days = dates.get(column);
    if (days == null) {
      return cell -> (int) cell;
    }
    Map<Double, Integer> positions = new HashMap<>();
    days.forEach(day -> positions.put(day, positions.size()));
    return cell -> Objects.requireNonNull(positions.get(cell));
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
