package dev.switchback.dataset;

import dev.switchback.format.DateOrder;
import dev.switchback.format.Delimiters;
import dev.switchback.format.Format;
import dev.switchback.format.LineRange;
import dev.switchback.format.ReadOptions;
import dev.switchback.web.ApiException;
import io.swagger.v3.oas.annotations.Parameter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;

/** The query parameters of an upload. Each overrides what the content suggests. */
@ParameterObject
record UploadParameters(
    @Parameter(description = "A name to list it by. Default: a multipart upload's file name")
        @Nullable String name,
    @Parameter(description = FORMAT_NAMES) @Nullable String format,
    @Parameter(description = QueryParameters.ENCODING) @Nullable String encoding,
    @Parameter(description = "comma, semicolon, tab, pipe, space, none, or one character")
        @Nullable String delimiter,
    @Parameter(description = "The decimal mark: point or comma") @Nullable String decimal,
    @Parameter(description = "Whether the table's first row holds the names")
        @Nullable Boolean header,
    @Parameter(description = "How many lines lie above the table") @Nullable Integer skip,
    @Parameter(
            description =
                "The lines to leave out, from 1: 7, a range such as 7-12, or 7- for the rest")
        @Nullable List<String> ignore,
    @Parameter(description = "Whether the last row holds totals, and is left out")
        @Nullable Boolean totals,
    @Parameter(description = "Columns to read as text, by name or index")
        @Nullable List<String> text,
    @Parameter(description = "Columns to read as numbers, by name or index")
        @Nullable List<String> number,
    @Parameter(description = "The cells that mean no value, in place of NA, n/a, NaN and the like")
        @Nullable List<String> missing,
    @Parameter(description = "LIBSVM: the index of the first feature, 0 or 1")
        @Nullable Integer firstIndex,
    @Parameter(description = "LIBSVM: the number of features, if the last ones never occur")
        @Nullable Integer features,
    @Parameter(description = "How many rows the header has. Their cells are joined")
        @Nullable Integer headerRows,
    @Parameter(description = "Columns to read as dates, by name or index")
        @Nullable List<String> date,
    @Parameter(
            description =
                "The order of day, month and year in dates such as 01/02/2024: dmy, mdy or ymd")
        @Nullable String dateOrder,
    @Parameter(description = "A workbook's sheet, by name or by index from 0")
        @Nullable String sheet,
    @Parameter(
            description =
                "In place of a body: a Parquet or CSV file or folder that stays where it is, for Spark to read")
        @Nullable String uri) {

  private static final String FORMAT_NAMES =
      "csv, tsv, xlsx, parquet, json, libsvm, npy, npz or matrixMarket";

  private static final Map<String, Format> FORMATS =
      Map.of(
          "csv",
          Format.CSV,
          "tsv",
          Format.CSV,
          "xlsx",
          Format.XLSX,
          "parquet",
          Format.PARQUET,
          "json",
          Format.JSON,
          "npz",
          Format.NPZ,
          "libsvm",
          Format.LIBSVM,
          "npy",
          Format.NPY,
          "matrixmarket",
          Format.MATRIX_MARKET,
          "mtx",
          Format.MATRIX_MARKET);

  ReadOptions options() {
    if (uri != null
        && (Boolean.TRUE.equals(totals)
            || Stream.of(skip, ignore, firstIndex, features, headerRows, sheet)
                .anyMatch(Objects::nonNull))) {
      throw ApiException.unreadable(
          "Beside 'uri', the parameters are name, format, encoding, delimiter, decimal, header, text, number, date, dateOrder, missing and totals=false. Leave the others out, or upload the file.");
    }
    QueryParameters.require(
        headerRows == null
            || (headerRows >= 1 && headerRows <= 100 && !Boolean.FALSE.equals(header)),
        "headerRows",
        headerRows,
        "a number from 1 to 100, and not header=false");
    QueryParameters.require(skip == null || skip >= 0, "skip", skip, "a number from 0");
    QueryParameters.require(
        features == null || features >= 0, "features", features, "a number from 0");
    QueryParameters.require(
        firstIndex == null || firstIndex == 0 || firstIndex == 1,
        "firstIndex",
        firstIndex,
        "0 or 1");
    return new ReadOptions(
        QueryParameters.choice("format", format, FORMATS, FORMAT_NAMES),
        QueryParameters.encoding(encoding),
        separator(),
        QueryParameters.choice(
            "decimal",
            decimal,
            Map.of("point", false, ".", false, "comma", true, ",", true),
            "point or comma"),
        header,
        skip,
        Set.of(),
        totals,
        Objects.requireNonNullElse(text, List.of()),
        Objects.requireNonNullElse(number, List.of()),
        missing == null ? null : Set.copyOf(missing),
        firstIndex,
        features,
        ranges(),
        headerRows,
        Objects.requireNonNullElse(date, List.of()),
        QueryParameters.choice(
            "dateOrder",
            dateOrder,
            Map.of("dmy", DateOrder.DMY, "mdy", DateOrder.MDY, "ymd", DateOrder.YMD),
            "dmy, mdy or ymd"),
        sheet);
  }

  private List<LineRange> ranges() {
    return Objects.requireNonNullElse(ignore, List.<String>of()).stream()
        .filter(text -> !text.isBlank())
        .map(
            text ->
                LineRange.parse(text)
                    .orElseThrow(
                        () ->
                            QueryParameters.wrong(
                                "ignore",
                                text,
                                "a line's number, a range such as 7-12, or 7- for the rest of the file")))
        .toList();
  }

  private @Nullable Character separator() {
    if (delimiter == null) {
      return "tsv".equalsIgnoreCase(format) ? Character.valueOf('\t') : null;
    }
    return Delimiters.parse(delimiter)
        .orElseThrow(
            () ->
                QueryParameters.wrong(
                    "delimiter",
                    delimiter,
                    "comma, semicolon, tab, pipe, space, none, or one character"));
  }
}
