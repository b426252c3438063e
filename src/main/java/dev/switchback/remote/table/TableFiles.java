package dev.switchback.remote.table;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The files of a table, as they were when it was registered.
 *
 * @param csv null for Parquet
 */
public record TableFiles(Folder folder, String fingerprint, @Nullable Csv csv)
    implements Serializable {
  /**
   * How delimited text is split into cells.
   *
   * @param columns in each line; those that folders such as year=2024 give come after them
   * @param multiLine whether quoted cells hold line ends, so that a file cannot be split
   */
  public record Csv(
      int columns,
      char delimiter,
      boolean header,
      boolean multiLine,
      String encoding,
      boolean decimalComma)
      implements Serializable {}

  /** Refuses a listing that is not the registered one. */
  public Listing requireUnchanged(Listing now) {
    if (!now.fingerprint().equals(fingerprint)) {
      throw RemoteFailure.invalid(
          "The files at %s have changed since they were registered, so nothing is claimed about them. Register them again once nothing writes to them."
              .formatted(folder.location()));
    }
    return now;
  }
}
