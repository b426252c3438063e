package dev.switchback.spark.driver;

import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Fold;
import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.remote.table.TableScan;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/** The cluster as Spark jobs. {@link Driver} cancels them by their group, so none polls. */
final class SparkCluster implements Cluster {
  /** With more partitions, executors merge their results before the driver does. */
  private static final int FLAT_PARTITIONS = 200;

  private final HadoopFiles files;
  private final SparkTables tables;
  private final Map<String, JavaRDD<?>> cached = new ConcurrentHashMap<>();

  SparkCluster(SparkSession spark) {
    files = new HadoopFiles(spark.sparkContext().hadoopConfiguration());
    tables = new SparkTables(spark);
  }

  @Override
  public Listing list(Folder folder) {
    return files.list(folder);
  }

  @Override
  public byte[] head(String path, int bytes) {
    return files.head(path, bytes);
  }

  @Override
  public Schema schema(TableFiles table) {
    return whileUnchanged(table, listing -> tables.schema(table, listing));
  }

  @Override
  public <R extends Serializable> R scan(
      TableScan scan, Fold<Batch, R> fold, BooleanSupplier interrupted) {
    return whileUnchanged(scan.files(), listing -> fold(tables.batches(scan, listing), fold));
  }

  @Override
  @SuppressWarnings("unchecked") // A key always comes with the same packer.
  public <T, R extends Serializable> R pass(
      String key, TableScan scan, Packer<T> packer, Fold<T, R> fold, BooleanSupplier interrupted) {
    return whileUnchanged(
        scan.files(),
        listing -> {
          JavaRDD<?> blocks =
              cached.computeIfAbsent(
                  key,
                  absent ->
                      tables
                          .batches(scan, listing)
                          .map(packer::pack)
                          .persist(StorageLevel.MEMORY_AND_DISK()));
          return fold((JavaRDD<T>) blocks, fold);
        });
  }

  /**
   * Any task may read the files again, so they are checked before and after, also after a failure.
   */
  private <R> R whileUnchanged(TableFiles table, Function<Listing, R> work) {
    Listing listing = table.requireUnchanged(list(table.folder()));
    try {
      return work.apply(listing);
    } finally {
      table.requireUnchanged(list(table.folder()));
    }
  }

  private static <T, R extends Serializable> R fold(JavaRDD<T> items, Fold<T, R> fold) {
    JavaRDD<Parcel<R>> results =
        items.mapPartitionsWithIndex(
            (partition, own) -> List.of(new Parcel<>(fold.over(own, partition))).iterator(), true);
    int depth = results.getNumPartitions() > FLAT_PARTITIONS ? 2 : 1;
    return results
        .treeReduce((one, other) -> new Parcel<>(fold.merge(one.content(), other.content())), depth)
        .content();
  }

  @Override
  public void release(String key) {
    JavaRDD<?> blocks = cached.remove(key);
    if (blocks != null) {
      blocks.unpersist(false);
    }
  }
}
