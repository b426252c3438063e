package dev.switchback.remote.table;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * What runs folds over a table's files. Any thread may call it. A method throws {@link
 * RemoteFailure} if the files have changed or cannot be read, and {@link CancellationException}
 * soon after {@code interrupted} has turned true.
 */
public interface Cluster {
  BooleanSupplier UNINTERRUPTED = () -> false;

  /** Turns a batch into what is cached. */
  interface Packer<T> extends Serializable {
    T pack(Batch batch);
  }

  /** Refuses files outside the roots. */
  Listing list(Folder folder);

  /** The start of a file, after any decompression. */
  byte[] head(String path, int bytes);

  /**
   * The columns as the files declare them, without levels or counts. All cells of a CSV are text.
   *
   * @param leftOut the names of those that hold lists, structures or bytes
   * @param stored the names in the first Parquet file, which a folder's key may hide
   * @param instants the names of the dates that are in UTC
   * @param notes the entries of that file's footer
   */
  record Schema(
      List<TableColumn> columns,
      List<String> leftOut,
      List<String> stored,
      List<String> instants,
      Map<String, String> notes)
      implements Serializable {}

  Schema schema(TableFiles files);

  /** Reads the files. */
  <R extends Serializable> R scan(TableScan scan, Fold<Batch, R> fold, BooleanSupplier interrupted);

  /** Folds the packed batches, which stay cached under the key until it is released. */
  <T, R extends Serializable> R pass(
      String key, TableScan scan, Packer<T> packer, Fold<T, R> fold, BooleanSupplier interrupted);

  /** Frees what is cached under the key, if anything. It never fails. */
  void release(String key);
}
