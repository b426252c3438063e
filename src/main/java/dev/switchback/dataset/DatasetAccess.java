package dev.switchback.dataset;

import dev.switchback.dataset.reference.TenantDatasets;
import dev.switchback.dataset.storage.Catalogue;
import dev.switchback.dataset.storage.SharedCache;
import dev.switchback.problem.Datasets;
import dev.switchback.web.Tenant;
import java.util.Collection;
import org.springframework.stereotype.Component;

/** What jobs and studies need of datasets. */
@Component
public class DatasetAccess {
  private final DatasetService datasets;
  private final Catalogue catalogue;
  private final SharedCache cache;

  DatasetAccess(DatasetService datasets, Catalogue catalogue, SharedCache cache) {
    this.datasets = datasets;
    this.catalogue = catalogue;
    this.cache = cache;
  }

  /** The datasets that the tenant's problems may refer to. */
  public Datasets of(Tenant tenant) {
    return new TenantDatasets(tenant, datasets, cache);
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
}
