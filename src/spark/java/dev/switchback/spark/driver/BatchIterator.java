package dev.switchback.spark.driver;

import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.TableScan;
import dev.switchback.table.Dates;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;

/** Groups a partition's rows into batches. */
final class BatchIterator implements Iterator<Batch> {
  /** The form in which a cell leaves Spark's reader. */
  enum Cell {
    TEXT("cast(%s as string)"),
    NUMBER("cast(%s as double)"),
    MICROS("unix_micros(cast(%s as timestamp))"),
    NANOS("%s");

    private final String sql;

    Cell(String sql) {
      this.sql = sql;
    }

    String expression(String column) {
      return sql.formatted(column);
    }
  }

  private final Iterator<InternalRow> rows;
  private final int batchRows;
  private final Batch.Decoder decoder;
  private final int[] columns;
  private final Cell[] cells;

  BatchIterator(Iterator<InternalRow> rows, TableScan scan, int[] columns, Cell[] cells) {
    this.rows = rows;
    this.columns = columns;
    this.cells = cells;
    batchRows = scan.batchRows();
    decoder = scan.rules().decoder(scan);
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public Batch next() {
    double[][] numbers = new double[columns.length][];
    String[][] texts = new String[columns.length][];
    Map<Integer, Object> byColumn = new HashMap<>();
    for (int k = 0; k < columns.length; k++) {
      if (cells[k] == Cell.TEXT) {
        texts[k] = new String[batchRows];
      } else {
        numbers[k] = new double[batchRows];
      }
      byColumn.put(columns[k], cells[k] == Cell.TEXT ? texts[k] : numbers[k]);
    }
    int count = 0;
    for (; count < batchRows && rows.hasNext(); count++) {
      InternalRow row = rows.next();
      for (int k = 0; k < columns.length; k++) {
        if (cells[k] == Cell.TEXT) {
          texts[k][count] = row.isNullAt(k) ? null : row.getUTF8String(k).toString();
        } else if (row.isNullAt(k)) {
          numbers[k][count] = Double.NaN;
        } else {
          numbers[k][count] =
              cells[k] == Cell.NUMBER ? row.getDouble(k) : days(row.getLong(k), cells[k]);
        }
      }
    }
    return new Batch(decoder, count, byColumn);
  }

  private static double days(long ticks, Cell unit) {
    return ticks == Long.MIN_VALUE
        ? Double.NaN
        : Dates.of(0, unit == Cell.NANOS ? Math.floorDiv(ticks, 1000) : ticks);
  }
}
