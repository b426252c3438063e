package dev.switchback.dataset;

import dev.switchback.dataset.reference.MissingCells;
import dev.switchback.dataset.storage.DatasetSummary;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Format;
import dev.switchback.format.Table;
import dev.switchback.format.Table.Gap;
import dev.switchback.problem.Spelling;
import dev.switchback.table.Dates;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A dataset as clients see it. The first rows come from the store, so a misreading shows. */
record Dataset(
    String id,
    @Nullable String name,
    Instant createdAt,
    @Schema(
            allowableValues = {
              "csv",
              "libsvm",
              "npy",
              "matrixMarket",
              "xlsx",
              "parquet",
              "npz",
              "json"
            })
        String format,
    int rows,
    int columnCount,
    boolean sparse,
    @Schema(description = "How the file was read. Each entry is a parameter that overrides it")
        Map<String, String> reading,
    @Schema(description = "The names of a workbook's sheets that hold values")
        @Nullable List<String> sheets,
    @Schema(description = "What was left out, guessed or found missing") List<String> warnings,
    @Schema(description = "The first 100,000 columns") List<Column> columns,
    @Schema(
            description =
                "The first 5 rows of the first 200 columns; null is a missing cell, infinity is \"inf\", and dates are ISO")
        List<List<@Nullable Object>> preview) {

  static final int MOST_COLUMNS = 100_000;
  private static final int MOST_LEVELS = 50;
  private static final int MOST_GAPS = 20;
  private static final int PREVIEW_ROWS = 5;
  private static final int PREVIEW_COLUMNS = 200;

  @Schema(name = "DatasetColumnInfo")
  record Column(
      String name,
      @Schema(allowableValues = {"number", "text", "date"}) String type,
      @Schema(description = "How many cells have no value") int missing,
      @Schema(description = "The first 50 values of a text or date column, sorted")
          @Nullable List<String> levels,
      @Schema(
              description =
                  "How many values a text or date column has, unless it has too many to keep")
          @Nullable Integer distinct) {}

  static Dataset of(DatasetSummary summary, StoredDataset stored) {
    Table table = stored.table();
    return new Dataset(
        summary.id(),
        summary.name(),
        summary.createdAt(),
        table.format() == Format.MATRIX_MARKET
            ? "matrixMarket"
            : table.format().name().toLowerCase(Locale.ROOT),
        table.rows(),
        table.columns(),
        table.sparse(),
        table.reading(),
        table.sheets(),
        warnings(table),
        IntStream.range(0, Math.min(table.columns(), MOST_COLUMNS))
            .mapToObj(j -> column(table, j))
            .toList(),
        preview(stored));
  }

  private static Column column(Table table, int j) {
    List<String> levels = table.levels().get(j);
    Gap gap = table.gaps().get(j);
    return new Column(
        table.name(j),
        table.kind(j).name().toLowerCase(Locale.ROOT),
        gap == null ? 0 : gap.count(),
        levels == null ? null : levels.stream().sorted().limit(MOST_LEVELS).toList(),
        levels == null || levels.isEmpty() ? null : levels.size());
  }

  private static List<String> warnings(Table table) {
    List<String> warnings = new ArrayList<>(table.warnings());
    new TreeMap<>(table.gaps())
        .entrySet().stream()
            .limit(MOST_GAPS)
            .forEach(
                gap ->
                    warnings.add(
                        "The column %s has no value in %s of its rows, first in %s. A problem that uses such a cell is refused."
                            .formatted(
                                Spelling.quote(table.name(gap.getKey())),
                                gap.getValue().count(),
                                MissingCells.place(gap.getValue(), gap.getValue().row()))));
    if (!table.infinite().isEmpty()) {
      warnings.add(
          "There are infinite cells in %s. They can serve as bounds. If they mean \"no value\", give missing=inf,-inf."
              .formatted(
                  Spelling.list(
                      table.infinite().keySet().stream().sorted().map(table::name).toList())));
    }
    return warnings;
  }

  private static List<List<@Nullable Object>> preview(StoredDataset stored) {
    Table table = stored.table();
    List<List<@Nullable Object>> rows = new ArrayList<>();
    stored.scanFirst(
        PREVIEW_ROWS,
        (chunk, i, row) -> {
          List<@Nullable Object> cells = new ArrayList<>();
          for (int j = 0; j < Math.min(table.columns(), PREVIEW_COLUMNS); j++) {
            cells.add(cell(table, j, chunk.get(i, j)));
          }
          rows.add(cells);
        });
    return rows;
  }

  private static @Nullable Object cell(Table table, int j, double value) {
    List<String> levels = table.levels().get(j);
    if (Double.isNaN(value)) {
      return null;
    } else if (Double.isInfinite(value)) {
      return value > 0 ? "inf" : "-inf";
    } else if (levels == null) {
      return value;
    } else if (table.dates().containsKey(j)) {
      return Dates.format(value);
    }
    return levels.isEmpty() ? "…" : levels.get((int) value);
  }
}
