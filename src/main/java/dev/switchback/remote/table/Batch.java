package dev.switchback.remote.table;

import dev.switchback.table.DataTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some consecutive rows of a scan. It serves one thread. */
public final class Batch {
  private final Decoder decoder;
  private final int rows;
  private final Map<Integer, Object> cells;
  private final Map<RowValue, double[]> computed = new HashMap<>();

  /** How a table's cells are read. */
  public interface Rules extends Serializable {
    /** What the files hold in a column, unless that is text. */
    DataTable.Kind stored(int column);

    /** A decoder for one thread. */
    Decoder decoder(TableScan scan);
  }

  /** Gives a cell's number: NaN for a gap, and −1 for text that is not among the levels. */
  public interface Decoder {
    double decode(int column, @Nullable String cell);

    double decode(int column, double cell);
  }

  /**
   * Rows as a reader gives them.
   *
   * @param cells by column, a {@code double[]} with NaN for a gap or a {@code String[]} with null.
   *     Each has at least so many rows
   */
  public Batch(Decoder decoder, int rows, Map<Integer, Object> cells) {
    this.decoder = decoder;
    this.rows = rows;
    this.cells = cells;
  }

  public int rows() {
    return rows;
  }

  /** One number for each row, which nobody may change. */
  public double[] values(RowValue value) {
    double[] known = computed.get(value);
    if (known == null) {
      known = value.compute(this);
      computed.put(value, known);
    }
    return known;
  }

  /** The rows in which the condition is 1. */
  public int[] select(RowValue condition) {
    double[] holds = values(condition);
    return IntStream.range(0, rows).filter(i -> holds[i] == 1).toArray();
  }

  /** A column as the reader gave it. */
  public Object cells(int column) {
    return Objects.requireNonNull(cells.get(column));
  }

  /** A column as {@link DataTable#values} gives it. */
  public double[] stored(int column) {
    double[] values = new double[rows];
    if (cells(column) instanceof double[] numbers) {
      Arrays.setAll(values, i -> decoder.decode(column, numbers[i]));
    } else {
      String[] texts = (String[]) cells(column);
      Arrays.setAll(values, i -> decoder.decode(column, texts[i]));
    }
    return values;
  }
}
