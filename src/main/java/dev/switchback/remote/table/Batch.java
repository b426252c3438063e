package dev.switchback.remote.table;

import dev.switchback.table.DataTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some consecutive rows of a scan. It serves one thread. */
public final class Batch {
  private final Decoder decoder;
  private final int rows;
  private final Map<Integer, Object> cells;
  private final Map<RowValue, double[]> computed = new HashMap<>();

  /** Reads cells of text. */
  public interface Decoder {
    /** Null for a cell without a value. */
    @Nullable String tidy(@Nullable String cell);

    /** The number for a tidy cell: NaN for a gap, and −1 for text that is not among the levels. */
    double decode(int column, @Nullable String text);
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

  /** A column as {@link DataTable#values} gives it. */
  double[] stored(int column) {
    double[] values = new double[rows];
    if (cells.get(column) instanceof double[] numbers) {
      Arrays.setAll(values, i -> Double.isFinite(numbers[i]) ? numbers[i] : Double.NaN);
    } else {
      Arrays.setAll(values, i -> decoder.decode(column, text(column, i)));
    }
    return values;
  }

  /** A cell's text, or null if it has no value or its column holds no text. */
  @Nullable String text(int column, int row) {
    return cells.get(column) instanceof String[] texts ? decoder.tidy(texts[row]) : null;
  }
}
