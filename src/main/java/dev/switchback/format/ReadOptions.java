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
    @Nullable Integer features) {

  /** The delimiter of a file with one column: a character that no text holds. */
  public static final char NO_DELIMITER = '\uFFFE';

  public static final ReadOptions NONE =
      new ReadOptions(
          null, null, null, null, null, null, Set.of(), null, List.of(), List.of(), null, null,
          null);

  /** An override that was silently ignored would be a misread. */
  void refuseUnused(Format actual) {
    boolean forCsv =
        Stream.of(delimiter, decimalComma, header, skip, totals, missing).anyMatch(Objects::nonNull)
            || !(ignore.isEmpty() && text.isEmpty() && number.isEmpty());
    if (forCsv && actual != Format.CSV) {
      throw Refusals.invalid(
          "The file is not CSV, and only CSV takes delimiter, decimal, header, skip, ignore, totals, text, number and missing. Leave them out, or give format=csv.");
    } else if ((firstIndex != null || features != null) && actual != Format.LIBSVM) {
      throw Refusals.invalid(
          "The file is not LIBSVM, and only LIBSVM takes firstIndex and features. Leave them out, or give format=libsvm.");
    }
  }
}
