package dev.switchback.remote.driver;

import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.remote.table.TableScan;
import dev.switchback.table.Dates;
import dev.switchback.table.DecimalMark;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a scan's texts into numbers, as an upload's are. It serves one thread. */
public final class CellDecoder implements Batch.Decoder {
  private final TableScan scan;
  private final boolean decimalComma;
  private final ColumnDecoder.Numbers numbers;
  private final Map<Integer, Map<String, Integer>> positions = new HashMap<>();

  public CellDecoder(TableScan scan) {
    this.scan = scan;
    TableFiles.Csv csv = scan.files().csv();
    decimalComma = csv != null && csv.decimalComma();
    numbers = new ColumnDecoder.Numbers(new MissingValues(Set.of(), false), decimalComma, "");
    scan.columns()
        .forEach(
            (j, column) -> {
              Map<String, Integer> levels = new HashMap<>();
              column.levels().forEach(level -> levels.put(level, levels.size()));
              positions.put(j, levels);
            });
  }

  @Override
  public @Nullable String tidy(@Nullable String cell) {
    String text = cell == null ? "" : Table.tidy(cell);
    return text.isEmpty() || scan.markers().contains(text) ? null : text;
  }

  @Override
  public double decode(int column, @Nullable String text) {
    if (text == null) {
      return Double.NaN;
    }
    return switch (Objects.requireNonNull(scan.columns().get(column)).kind()) {
      case NUMBER -> number(text);
      case DATE -> Dates.parse(text).orElse(Double.NaN);
      case TEXT -> Objects.requireNonNull(positions.get(column)).getOrDefault(text, -1);
    };
  }

  private double number(String text) {
    char[] chars = text.toCharArray();
    DecimalMark mark = DecimalMark.of(chars, 0, chars.length);
    double value =
        mark == null ? numbers.read(text) : mark.value(chars, 0, chars.length, decimalComma);
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
