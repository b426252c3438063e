package dev.switchback.dataset;

import dev.switchback.dataset.storage.Catalogue;
import dev.switchback.dataset.storage.ChunkStore;
import dev.switchback.dataset.storage.DatasetSummary;
import dev.switchback.dataset.storage.SharedCache;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.store.Expiry;
import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** Opens, describes and deletes stored datasets. */
@Service
public class DatasetService {
  /** What a string or a map's entry takes beside its characters. */
  private static final int OBJECT_BYTES = 64;

  private final Catalogue catalogue;
  private final ChunkStore contents;
  private final SharedCache cache;

  DatasetService(Catalogue catalogue, ChunkStore contents, SharedCache cache) {
    this.catalogue = catalogue;
    this.contents = contents;
    this.cache = cache;
  }

  /** The store is asked each time, since another replica may have deleted the dataset. */
  public StoredDataset open(Tenant tenant, String id) {
    if (catalogue.find(tenant, id).isEmpty()) {
      throw StoredDataset.unknown(id);
    }
    return stored(id);
  }

  /** For a route that names the dataset in its path, where an unknown one is a 404. */
  StoredDataset find(Tenant tenant, String id) {
    return stored(summary(tenant, id).id());
  }

  public Dataset describe(Tenant tenant, String id) {
    return Dataset.of(summary(tenant, id), stored(id));
  }

  void delete(Tenant tenant, String id) {
    List<String> holders = remove(summary(tenant, id).id(), Long.MAX_VALUE);
    if (!holders.isEmpty()) {
      throw ApiException.conflict(
          "Unfinished jobs or studies, or saved models, need this dataset, among them %s. Let the jobs end or cancel them, and delete the studies and the models."
              .formatted(String.join(", ", holders)));
    }
  }

  @EventListener
  void expire(Expiry expiry) {
    catalogue.idleSince(expiry.before()).forEach(id -> remove(id, expiry.before().toEpochMilli()));
  }

  /** Removes the datasets that forms made before the time, for jobs that were never stored. */
  void removeProvisional(Instant before) {
    catalogue.provisionalSince(before).forEach(id -> remove(id, before.toEpochMilli()));
  }

  private List<String> remove(String id, long usedBefore) {
    List<String> holders = catalogue.remove(id, usedBefore);
    if (holders.isEmpty()) {
      cache.forget(id);
      contents.purge(id);
    }
    return holders;
  }

  private DatasetSummary summary(Tenant tenant, String id) {
    return catalogue.find(tenant, id).orElseThrow(() -> ApiException.notFound("dataset", id));
  }

  private StoredDataset stored(String id) {
    Table table =
        cache.get(
            id,
            Table.class,
            Table.class,
            () -> catalogue.describe(id).orElseThrow(() -> StoredDataset.unknown(id)),
            DatasetService::bytes);
    return new StoredDataset(id, table, contents);
  }

  private static long bytes(Table table) {
    return Stream.concat(
                table.levels().values().stream(),
                Stream.of(Objects.requireNonNullElse(table.header(), List.<String>of())))
            .flatMap(List::stream)
            .mapToLong(text -> OBJECT_BYTES + 2L * text.length())
            .sum()
        + 3L * OBJECT_BYTES * table.gaps().size();
  }
}
