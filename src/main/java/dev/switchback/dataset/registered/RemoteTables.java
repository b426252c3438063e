package dev.switchback.dataset.registered;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.switchback.dataset.storage.Catalogue;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.remote.RemoteTable;
import dev.switchback.remote.RowBudget;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.remote.table.Summary;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.spark.Roots;
import dev.switchback.spark.SparkSettings;
import dev.switchback.web.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Opens registered datasets for problems, and remembers the statistics that they have asked for.
 */
@Component
public class RemoteTables {
  /** Counted in numbers. */
  private static final long REMEMBERED = 50_000;

  private static final int TABLES = 20;

  private final Cluster cluster;
  private final Roots roots;
  private final RowBudget budget;
  private final Catalogue catalogue;
  private final Cache<String, Map<Summary.Query, Summary>> summaries =
      Caffeine.newBuilder().maximumSize(TABLES).build();

  RemoteTables(Cluster cluster, Roots roots, SparkSettings settings, Catalogue catalogue) {
    this.cluster = cluster;
    this.roots = roots;
    this.catalogue = catalogue;
    budget = new RowBudget(settings.keptRows());
  }

  /** Reads all the files at a location. */
  public Surveyor.Found survey(Tenant tenant, String uri, ReadOptions options, ReadLimits limits)
      throws IOException {
    return new Surveyor(cluster, roots.folder(tenant, uri), options, limits).survey();
  }

  /**
   * One problem's access to the dataset; null if it was uploaded.
   *
   * @throws ProblemException if it has left the tenant's roots, or its files have changed
   */
  public @Nullable RemoteTable open(Tenant tenant, StoredDataset dataset) {
    Table table = dataset.table();
    if (!dataset.registered()) {
      return null;
    }
    Registration registration =
        catalogue
            .registration(dataset.id(), Registration.class)
            .orElseThrow(() -> StoredDataset.unknown(dataset.id()));
    List<TableColumn> columns =
        IntStream.range(0, table.columns())
            .mapToObj(
                j ->
                    new TableColumn(
                        table.name(j),
                        table.kind(j),
                        table.levels().getOrDefault(j, List.of()),
                        (table.gaps().containsKey(j) ? table.gaps().get(j).count() : 0L)
                            + table.infinite().getOrDefault(j, 0)))
            .toList();
    try {
      TableFiles files =
          new TableFiles(
              roots.folder(tenant, registration.uri()),
              registration.fingerprint(),
              registration.csv());
      RemoteTable remote =
          new RemoteTable(
              cluster,
              new RemoteTable.Description(
                  files, table.rows(), table.header() != null, columns, registration.rules(table)),
              budget,
              summaries.get(dataset.id(), id -> newSummaries()));
      remote.requireUnchanged();
      return remote;
    } catch (RemoteFailure e) {
      throw e.temporary() ? e : StoredDataset.invalid("/dataset", String.valueOf(e.getMessage()));
    }
  }

  private static Map<Summary.Query, Summary> newSummaries() {
    return Caffeine.newBuilder()
        .maximumWeight(REMEMBERED)
        .<Summary.Query, Summary>weigher(
            (query, summary) ->
                10
                    + (int)
                        (query.filter().columns().count() + query.values().get(0).columns().count())
                    + (summary.distinct() == null ? 0 : summary.distinct().length))
        .build()
        .asMap();
  }
}
