package dev.switchback.remote.driver;

import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.TableScan;
import dev.switchback.table.DataTable.Kind;
import java.util.List;

/**
 * How a registered table's cells are read.
 *
 * @param columns one rule for each
 * @param legacy whether release 0.2 described the table. It counted infinity as missing, and kept
 *     no-break spaces around text
 */
public record CellRules(MissingValues missing, List<CellRule> columns, boolean legacy)
    implements Batch.Rules {
  @Override
  public Kind stored(int column) {
    Stored stored = columns.get(column).stored();
    return stored.isDate() ? Kind.DATE : stored == Stored.NUMBER ? Kind.NUMBER : Kind.TEXT;
  }

  @Override
  public Batch.Decoder decoder(TableScan scan) {
    return new CellDecoder(scan, this);
  }
}
