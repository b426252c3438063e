package dev.switchback.dataset;

import dev.switchback.format.Delimiters;
import dev.switchback.format.Format;
import dev.switchback.format.ReadOptions;
import io.swagger.v3.oas.annotations.Parameter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;

/** The query parameters of an upload. Each overrides what the content suggests. */
@ParameterObject
record UploadParameters(
    @Parameter(description = "A name to list it by. Default: a multipart upload's file name")
        @Nullable String name,
    @Parameter(description = "csv, tsv, libsvm, npy or matrixMarket") @Nullable String format,
    @Parameter(description = QueryParameters.ENCODING) @Nullable String encoding,
    @Parameter(description = "comma, semicolon, tab, pipe, space, none, or one character")
        @Nullable String delimiter,
    @Parameter(description = "The decimal mark: point or comma") @Nullable String decimal,
    @Parameter(description = "Whether the table's first row holds the names")
        @Nullable Boolean header,
    @Parameter(description = "How many lines lie above the table") @Nullable Integer skip,
    @Parameter(description = "The numbers of lines to leave out, from 1")
        @Nullable List<Long> ignore,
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
        @Nullable Integer features) {

  private static final Map<String, Format> FORMATS =
      Map.of(
          "csv",
          Format.CSV,
          "tsv",
          Format.CSV,
          "libsvm",
          Format.LIBSVM,
          "npy",
          Format.NPY,
          "matrixmarket",
          Format.MATRIX_MARKET,
          "mtx",
          Format.MATRIX_MARKET);

  ReadOptions options() {
    QueryParameters.require(skip == null || skip >= 0, "skip", skip, "a number from 0");
    QueryParameters.require(
        features == null || features >= 0, "features", features, "a number from 0");
    QueryParameters.require(
        firstIndex == null || firstIndex == 0 || firstIndex == 1,
        "firstIndex",
        firstIndex,
        "0 or 1");
    return new ReadOptions(
        QueryParameters.choice("format", format, FORMATS, "csv, tsv, libsvm, npy or matrixMarket"),
        QueryParameters.encoding(encoding),
        separator(),
        QueryParameters.choice(
            "decimal",
            decimal,
            Map.of("point", false, ".", false, "comma", true, ",", true),
            "point or comma"),
        header,
        skip,
        ignore == null
            ? Set.of()
            : ignore.stream().filter(Objects::nonNull).collect(Collectors.toSet()),
        totals,
        Objects.requireNonNullElse(text, List.of()),
        Objects.requireNonNullElse(number, List.of()),
        missing == null ? null : Set.copyOf(missing),
        firstIndex,
        features);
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
