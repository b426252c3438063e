package dev.switchback.format;

import dev.switchback.format.common.Refusals;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a file. Whatever is null is found from the content.
 *
 * @param delimiter a space stands for any run of spaces and tabs
 * @param skip how many lines lie above the table
 * @param ignore the numbers of lines to leave out, from 1
 * @param totals whether the last row holds totals, and is left out
 * @param text columns to read as text, by name or index
 * @param number columns to read as numbers, by name or index
 * @param missing the cells that mean "no value", besides the empty one
 * @param firstIndex the index of a LIBSVM file's first feature
 * @param features how many features a LIBSVM file has
 * @param ignoreRanges more lines to leave out
 * @param headerRows how many rows the header has
 * @param date columns to read as dates, by name or index
 * @param sheet a workbook's sheet, by name or index
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    @Nullable Boolean decimalComma,
    @Nullable Boolean header,
    @Nullable Integer skip,
    Set<Long> ignore,
    @Nullable Boolean totals,
    List<String> text,
    List<String> number,
    @Nullable Set<String> missing,
    @Nullable Integer firstIndex,
    @Nullable Integer features,
    List<LineRange> ignoreRanges,
    @Nullable Integer headerRows,
    List<String> date,
    @Nullable DateOrder dateOrder,
    @Nullable String sheet) {

  /** In place of a delimiter, for a file whose cells have types. */
  public static final char TYPED = '\0';

  /** The delimiter of a file with one column: a character that no text holds. */
  public static final char NO_DELIMITER = '\uFFFE';

  public static final ReadOptions NONE =
      new ReadOptions(
          null, null, null, null, null, null, Set.of(), null, List.of(), List.of(), null, null,
          null);

  /** Without options for ranges, header rows, dates and sheets. */
  public ReadOptions(
      @Nullable Format format,
      @Nullable Charset encoding,
      @Nullable Character delimiter,
      @Nullable Boolean decimalComma,
      @Nullable Boolean header,
      @Nullable Integer skip,
      Set<Long> ignore,
      @Nullable Boolean totals,
      List<String> text,
      List<String> number,
      @Nullable Set<String> missing,
      @Nullable Integer firstIndex,
      @Nullable Integer features) {
    this(
        format,
        encoding,
        delimiter,
        decimalComma,
        header,
        skip,
        ignore,
        totals,
        text,
        number,
        missing,
        firstIndex,
        features,
        List.of(),
        null,
        List.of(),
        null,
        null);
  }

  /** Whether the user leaves the line out. */
  public boolean ignores(long line) {
    return (!ignore.isEmpty() && ignore.contains(line))
        || (!ignoreRanges.isEmpty()
            && ignoreRanges.stream()
                .anyMatch(range -> range.first() <= line && line <= range.last()));
  }

  /** An override that was silently ignored would be a misread. */
  void refuseUnused(Format actual) {
    boolean grid = actual == Format.CSV || actual == Format.XLSX;
    boolean forGrids =
        given(header, skip, totals, headerRows) || !(ignore.isEmpty() && ignoreRanges.isEmpty());
    boolean forColumns =
        given(decimalComma, missing, dateOrder)
            || !(text.isEmpty() && number.isEmpty() && date.isEmpty());
    if (delimiter != null && actual != Format.CSV) {
      throw unused("CSV", "delimiter", "csv");
    } else if (forGrids && !grid) {
      throw unused("CSV or a workbook", "header, headerRows, skip, ignore or totals", "csv");
    } else if (forColumns && !grid && actual != Format.PARQUET && actual != Format.JSON) {
      throw unused(
          "CSV, a workbook, Parquet or JSON",
          "text, number, date, dateOrder, decimal or missing",
          "csv");
    } else if (given(firstIndex, features) && actual != Format.LIBSVM) {
      throw unused("LIBSVM", "firstIndex or features", "libsvm");
    } else if (sheet != null && actual != Format.XLSX) {
      throw unused("a workbook", "sheet", "xlsx");
    }
  }

  private static boolean given(@Nullable Object... values) {
    return Stream.of(values).anyMatch(Objects::nonNull);
  }

  private static RuntimeException unused(String formats, String parameters, String format) {
    return Refusals.invalid(
        "The file is not %s, so it cannot take %s. Leave that out, or give format=%s.",
        formats, parameters, format);
  }
}
