package dev.switchback.remote;

/**
 * How many of a term's rows the service keeps.
 *
 * @param leastRows at first, unless the columns ask for more
 */
public record RowBudget(int leastRows) {
  /** The most that is ever kept, in numbers, for each of the least rows. */
  private static final long MOST_NUMBERS = 400;

  /** An estimate's error falls with the root of the rows for each column. */
  private static final int COLUMNS_AT_LEAST_ROWS = 50;

  /** A kept row's offset, weight and chance, and what an engine holds for it. */
  private static final int NUMBERS_BESIDE_ENTRIES = 8;

  /** A pass may bring twice the rows that were meant, and they are copied three times. */
  private static final int BYTES_A_NUMBER = 2 * 3 * Double.BYTES;

  /** The rows to keep at first, for rows with so many columns and so many entries stored. */
  int firstRows(int width, double entries) {
    return (int)
        Math.min(
            mostRows(entries),
            Math.max(leastRows, (long) leastRows * width / COLUMNS_AT_LEAST_ROWS));
  }

  int mostRows(double entries) {
    return (int)
        Math.max(1, (double) MOST_NUMBERS * leastRows / (entries + NUMBERS_BESIDE_ENTRIES));
  }

  static long bytes(long rows, double entries) {
    return (long) (BYTES_A_NUMBER * (double) rows * (entries + NUMBERS_BESIDE_ENTRIES));
  }

  /** The heap that a term over a table of this shape takes at first. */
  public long firstBytes(long rows, int width) {
    return bytes(Math.min(rows, firstRows(width, width)), width);
  }
}
