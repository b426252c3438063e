package dev.switchback.remote.driver;

import dev.switchback.format.ReadLimits;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.format.grid.GridRow;
import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableScan;
import dev.switchback.table.DataTable.Kind;
import dev.switchback.table.Dates;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a scan's cells into numbers, with an upload's decoders. It serves one thread. */
final class CellDecoder implements Batch.Decoder {
  private final MissingValues missing;
  private final boolean legacy;
  private final boolean csv;
  private final GridRow row = new GridRow(new ReadLimits(1, 1, 1, 1, 1, bytes -> {}));
  private final @Nullable Column[] columns;

  private record Column(
      Kind kind,
      CellRule rule,
      ColumnDecoder.Numbers numbers,
      @Nullable ZoneId zone,
      Map<String, Integer> levels) {}

  CellDecoder(TableScan scan, CellRules rules) {
    missing = rules.missing();
    legacy = rules.legacy();
    csv = scan.files().csv() != null;
    columns = new Column[rules.columns().size()];
    scan.columns()
        .forEach(
            (j, column) -> columns[j] = prepare(column, rules.columns().get(j), rules.missing()));
  }

  private static Column prepare(TableColumn column, CellRule rule, MissingValues missing) {
    Map<String, Integer> levels = new HashMap<>();
    column.levels().forEach(level -> levels.put(level, levels.size()));
    return new Column(
        column.kind(),
        rule,
        new ColumnDecoder.Numbers(missing, rule.decimalComma(), rule.unit(), false),
        rule.zone() == null ? null : ZoneId.of(rule.zone()),
        levels);
  }

  /** The cell as a row of its own, which holds until the next call. */
  GridRow load(@Nullable String cell) {
    row.begin(0);
    row.add(cell == null ? "" : cell);
    return row;
  }

  /** Null for a cell without a value. */
  @Nullable String text(@Nullable String cell) {
    String text = cell == null ? "" : csv && !legacy ? load(cell).text(0) : Table.tidy(cell);
    return missing.test(text) ? null : text;
  }

  /** The same for a stored value. */
  @Nullable String text(int column, double cell) {
    Column own = column(column);
    double value = meaning(own, cell);
    return Double.isNaN(value) ? null : text(own.rule.meant().spell(value));
  }

  @Override
  public double decode(int column, @Nullable String cell) {
    Column own = column(column);
    return own.kind == Kind.NUMBER ? kept(load(cell).read(0, own.numbers)) : read(own, text(cell));
  }

  @Override
  public double decode(int column, double cell) {
    Column own = column(column);
    boolean asStored =
        own.kind == Kind.NUMBER || (own.kind == Kind.DATE && own.rule.meant().isDate());
    return asStored ? meaning(own, cell) : read(own, text(column, cell));
  }

  /** Whether the instant is missing, or begins a day in its column's zone. */
  boolean isMidnight(int column, double instant) {
    ZoneId zone = column(column).zone;
    return zone != null
        && (Double.isNaN(instant) || !Double.isNaN(Dates.dayBeginningAt(instant, zone)));
  }

  private static double read(Column column, @Nullable String text) {
    if (text == null) {
      return Double.NaN;
    }
    return column.kind == Kind.DATE
        ? ColumnDecoder.Days.parse(text, column.rule.order(), column.rule.local())
        : column.levels.getOrDefault(text, -1);
  }

  private double meaning(Column column, double cell) {
    CellRule rule = column.rule;
    if (rule.periodMonths() != null) {
      return Dates.ofPeriod(cell, rule.periodMonths());
    } else if (rule.stored() == Stored.NUMBER) {
      return rule.countsTime() && cell == Dates.NOT_A_TIME
          ? Double.NaN
          : kept(missing.filter(cell));
    }
    return rule.local() && column.zone != null ? Dates.dayBeginningAt(cell, column.zone) : cell;
  }

  private double kept(double value) {
    return legacy && Double.isInfinite(value) ? Double.NaN : value;
  }

  private Column column(int position) {
    return Objects.requireNonNull(columns[position]);
  }
}
