package dev.switchback.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table whose shape is known and whose cells are loaded on demand. Columns and rows count from 0.
 * Arrays that it returns are shared between jobs, so callers must not write to them.
 */
public interface DataTable {
  /** What a column holds, and how {@link #values} gives it. */
  enum Kind {
    NUMBER,
    /** A position in the column's levels. */
    TEXT,
    /** Days since 1970-01-01; see {@link Dates}. */
    DATE
  }

  int rows();

  int columns();

  /** Whether the file names its columns. If not, they are c0, c1 and so on. */
  boolean named();

  /** Whether only the cells that are not zero are stored. */
  boolean sparse();

  String name(int column);

  Kind kind(int column);

  /** How many of the column's cells have no value. */
  int missing(int column);

  /**
   * How many of the column's cells are ±∞. They have a value, but no {@link #matrix} holds them.
   */
  default int infinite(int column) {
    return 0;
  }

  /**
   * A text or date column's distinct values, as first met and as the file spells them. Empty for
   * numbers, and for a column with too many: such text cannot be used, but such dates can.
   */
  List<String> levels(int column);

  /** One number for each row. A missing cell is NaN. */
  default double[] values(int column) {
    return values(new int[] {column})[0];
  }

  /** Several columns, loaded in one pass. */
  double[][] values(int[] columns);

  /**
   * Plans a matrix without loading it. A missing or infinite cell in it is refused at once, by row
   * and column.
   *
   * @param rows in any order; null for all
   * @param levels for each of the columns, the level whose indicator is wanted, or −1 for the
   *     column's numbers; null for numbers throughout
   * @param intercept whether a column of ones follows
   */
  TableMatrix matrix(
      int @Nullable [] rows, int[] columns, int @Nullable [] levels, boolean intercept);

  /** What was guessed or left out when the file was read. */
  default List<String> warnings() {
    return List.of();
  }
}
