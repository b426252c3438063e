package dev.switchback.remote.table;

import java.io.Serializable;
import java.util.Map;

/**
 * A reading of some columns of all rows.
 *
 * @param columns by their position in the table
 * @param batchRows the most rows in one batch
 */
public record TableScan(
    TableFiles files, Map<Integer, TableColumn> columns, Batch.Rules rules, int batchRows)
    implements Serializable {
  /** A batch of about so many numbers stays in a processor's cache. */
  private static final int BATCH_ENTRIES = 60_000;

  /** The rows in a batch that is so many numbers wide. */
  public static int batchRows(int width) {
    return Math.max(256, Math.min(4096, BATCH_ENTRIES / Math.max(1, width)));
  }
}
