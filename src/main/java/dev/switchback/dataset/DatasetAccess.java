package dev.switchback.dataset;

import dev.switchback.Internal;
import dev.switchback.dataset.reference.TenantDatasets;
import dev.switchback.dataset.registered.RemoteTables;
import dev.switchback.dataset.storage.Catalogue;
import dev.switchback.dataset.storage.SharedCache;
import dev.switchback.format.ReadOptions;
import dev.switchback.problem.Datasets;
import dev.switchback.web.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** What jobs and studies need of datasets. */
@Component
public class DatasetAccess {
  private final DatasetService datasets;
  private final Catalogue catalogue;
  private final SharedCache cache;
  private final Uploads uploads;
  private final RemoteTables remote;
  private final DatasetSettings settings;

  DatasetAccess(
      DatasetService datasets,
      Catalogue catalogue,
      SharedCache cache,
      Uploads uploads,
      DatasetSettings settings,
      RemoteTables remote) {
    this.remote = remote;
    this.uploads = uploads;
    this.settings = settings;
    this.datasets = datasets;
    this.catalogue = catalogue;
    this.cache = cache;
  }

  /** The datasets that the tenant's problems may refer to. */
  public Datasets of(Tenant tenant) {
    return new TenantDatasets(tenant, datasets, cache, remote);
  }

  /**
   * Keeps the datasets from deletion until the holder is released. Joins the caller's transaction.
   */
  public void hold(Tenant tenant, Collection<String> datasetIds, String holder) {
    // Rows are always locked in this order, so that no two transactions wait for each other.
    datasetIds.stream().sorted().forEach(id -> catalogue.hold(tenant, id, holder));
  }

  /** Joins the caller's transaction. */
  public void release(String holder) {
    catalogue.release(holder);
  }

  /** The most that an uploaded file may hold. */
  @Internal
  public long maxBytes() {
    return settings.maxBytes().toBytes();
  }

  /** Stores a file that came with a problem, and gives its id. It lasts only if it is then held. */
  @Internal
  public String upload(Tenant tenant, InputStream file, String name) throws IOException {
    return uploads.store(tenant, file, name, ReadOptions.NONE, true).id();
  }

  /** Deletes such a dataset. If that fails, it is left for the sweep, and nothing is thrown. */
  @Internal
  public void discard(Tenant tenant, String id) {
    try {
      datasets.delete(tenant, id);
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(DatasetAccess.class)
          .warn("The dataset {} is left for the sweep", id, e);
    }
  }
}
