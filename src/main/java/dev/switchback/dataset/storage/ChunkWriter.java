package dev.switchback.dataset.storage;

import dev.switchback.format.RowSink;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/** Gathers rows into chunks of about 2 MB, and hands each on with its number. */
public final class ChunkWriter implements RowSink {
  private static final int MOST_ENTRIES = 1 << 18;
  private static final int MOST_ROWS = 1 << 17;

  private final ObjIntConsumer<Chunk> store;
  private int[] start = new int[2];
  private int[] columns = new int[0];
  private double[] values = new double[0];
  private boolean sparse;
  private int rows;
  private int number;

  public ChunkWriter(ObjIntConsumer<Chunk> store) {
    this.store = store;
  }

  @Override
  public void dense(double[] row) {
    append(row, row.length);
  }

  @Override
  public void sparse(int[] rowColumns, double[] rowValues, int count) {
    sparse = true;
    append(rowValues, count);
    if (columns.length < values.length) {
      columns = Arrays.copyOf(columns, values.length);
    }
    System.arraycopy(rowColumns, 0, columns, start[rows - 1], count);
  }

  private void append(double[] row, int count) {
    if (start[rows] + count > MOST_ENTRIES || rows == MOST_ROWS) {
      flush();
    }
    int end = start[rows] + count;
    if (end > values.length) {
      values = Arrays.copyOf(values, Math.max(end, Math.min(2 * end, MOST_ENTRIES)));
    }
    if (rows + 1 == start.length) {
      start = Arrays.copyOf(start, 2 * start.length);
    }
    System.arraycopy(row, 0, values, start[rows], count);
    start[++rows] = end;
  }

  public void flush() {
    if (rows > 0) {
      store.accept(new Chunk(rows, start, sparse ? columns : null, values), number++);
      rows = 0;
    }
  }
}
