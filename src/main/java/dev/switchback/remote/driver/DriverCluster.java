package dev.switchback.remote.driver;

import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Fold;
import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.remote.table.TableScan;
import java.io.Serializable;
import java.util.function.BooleanSupplier;

/** The service's view of the cluster: each method is a call to the driver. */
public record DriverCluster(Link link) implements Cluster {
  /** Carries calls to a driver, which it starts when there is none. */
  public interface Link {
    <R> R call(Wire.Call<R> call, BooleanSupplier interrupted);

    /** Notes a pass over all rows, in their cached blocks or in their files. */
    void countPass(boolean cached);

    /** Keeps the driver running until the key is released. */
    void hold(String key);

    /** Makes the call only if the key is held in a running driver, and never fails. */
    void release(String key, Wire.Call<?> call);
  }

  /** Local files are listed here, so that a refusal needs no driver. */
  @Override
  public Listing list(Folder folder) {
    return folder.location().local()
        ? folder.listLocal()
        : link.call(cluster -> cluster.list(folder), UNINTERRUPTED);
  }

  @Override
  public byte[] head(String path, int bytes) {
    return link.call(cluster -> cluster.head(path, bytes), UNINTERRUPTED);
  }

  @Override
  public Schema schema(TableFiles files) {
    return link.call(cluster -> cluster.schema(files), UNINTERRUPTED);
  }

  @Override
  public <R extends Serializable> R scan(
      TableScan scan, Fold<Batch, R> fold, BooleanSupplier interrupted) {
    link.countPass(false);
    return link.call(cluster -> cluster.scan(scan, fold, UNINTERRUPTED), interrupted);
  }

  @Override
  public <T, R extends Serializable> R pass(
      String key, TableScan scan, Packer<T> packer, Fold<T, R> fold, BooleanSupplier interrupted) {
    link.hold(key);
    link.countPass(true);
    return link.call(cluster -> cluster.pass(key, scan, packer, fold, UNINTERRUPTED), interrupted);
  }

  @Override
  public void release(String key) {
    link.release(
        key,
        cluster -> {
          cluster.release(key);
          return key;
        });
  }
}
