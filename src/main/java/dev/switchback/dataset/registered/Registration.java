package dev.switchback.dataset.registered;

import dev.switchback.format.Table;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.remote.driver.CellRule;
import dev.switchback.remote.driver.CellRules;
import dev.switchback.remote.table.TableFiles;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How to read a registered dataset's files. The store keeps this as JSON, so the names are fixed.
 *
 * @param fingerprint of the files' names, sizes and times
 * @param csv null for Parquet
 * @param markers the texts that mean "no value"
 * @param columns null in a description of version 2, whose tables hold only plain cells
 */
public record Registration(
    String uri,
    String fingerprint,
    TableFiles.@Nullable Csv csv,
    Set<String> markers,
    @Nullable List<CellRule> columns) {

  public CellRules rules(Table table) {
    return new CellRules(
        new MissingValues(markers),
        columns != null
            ? columns
            : IntStream.range(0, table.columns()).mapToObj(j -> plain(table, j)).toList(),
        columns == null);
  }

  private CellRule plain(Table table, int column) {
    Stored stored =
        switch (table.kind(column)) {
          case NUMBER -> Stored.NUMBER;
          case DATE -> Stored.DATE;
          case TEXT -> Stored.TEXT;
        };
    return CellRule.plain(stored, csv != null && csv.decimalComma());
  }
}
