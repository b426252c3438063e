package dev.switchback.format;

import dev.switchback.Internal;
import dev.switchback.format.common.Refusals;
import java.util.function.LongConsumer;

/**
 * The largest table that is read.
 *
 * @param columns of a dense table
 * @param entries the numbers stored: every cell of a dense table, the non-zeros of a sparse one
 * @param levels the distinct values that are kept for one text column
 * @param reserve is told of the bytes that a reader is about to allocate, and may refuse
 * @param bytes of the compressed parts of a ZIP archive, a workbook, a Parquet file or an .npz
 *     file, once decompressed
 */
public record ReadLimits(
    int rows,
    int columns,
    int sparseColumns,
    long entries,
    int levels,
    LongConsumer reserve,
    long bytes) {

  /** Without a limit on bytes. */
  public ReadLimits(
      int rows, int columns, int sparseColumns, long entries, int levels, LongConsumer reserve) {
    this(rows, columns, sparseColumns, entries, levels, reserve, Long.MAX_VALUE);
  }

  @Internal
  public void checkBytes(long count) {
    check(count, bytes, "bytes after decompression", "max-bytes");
  }

  @Internal
  public void checkDense(long rowCount, long columnCount) {
    checkColumns(columnCount);
    check(rowCount, rows, "rows", "max-rows");
    check(rowCount * columnCount, entries, "cells", "max-entries");
  }

  @Internal
  public void checkColumns(long columnCount) {
    check(columnCount, columns, "columns", "max-columns");
  }

  @Internal
  public void checkSparse(long rowCount, long columnCount, long entryCount) {
    check(rowCount, rows, "rows", "max-rows");
    check(columnCount, sparseColumns, "columns", "max-sparse-columns");
    check(entryCount, entries, "entries", "max-entries");
  }

  private static void check(long count, long limit, String things, String setting) {
    if (count > limit) {
      throw Refusals.tooLarge(
          "The file has at least %,d %s, and the limit is %,d. Send less, or raise switchback.datasets.%s.",
          count, things, limit, setting);
    }
  }
}
