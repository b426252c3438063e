package dev.switchback.dataset.reference;

import dev.switchback.dataset.DatasetService;
import dev.switchback.dataset.registered.RemoteTables;
import dev.switchback.dataset.storage.SharedCache;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.model.data.RemoteColumn;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Fault;
import dev.switchback.remote.RemoteTable;
import dev.switchback.remote.table.RowValue;
import dev.switchback.table.DataTable;
import dev.switchback.web.Tenant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Resolves one tenant's references. */
public final class TenantDatasets implements Datasets {

  private final Tenant tenant;
  private final DatasetService datasets;
  private final SharedCache cache;
  private final RemoteTables remoteTables;
  private final Map<String, RemoteTable> registered = new ConcurrentHashMap<>();
  private final Map<String, LoadedDataset> opened = new ConcurrentHashMap<>();

  public TenantDatasets(
      Tenant tenant, DatasetService datasets, SharedCache cache, RemoteTables remoteTables) {
    this.remoteTables = remoteTables;
    this.tenant = tenant;
    this.datasets = datasets;
    this.cache = cache;
  }

  private LoadedDataset open(String id) {
    return opened.computeIfAbsent(id, key -> new LoadedDataset(datasets.open(tenant, id), cache));
  }

  @Override
  public @Nullable RemoteTable remote(String dataset) {
    return registered.computeIfAbsent(dataset, id -> remoteTables.open(tenant, open(id).stored()));
  }

  @Override
  public DataTable table(String dataset) {
    return new StoredTable(open(dataset));
  }

  @Override
  public MatrixSource matrix(MatrixQuery query) {
    LoadedDataset dataset = open(query.dataset());
    StoredDataset stored = dataset.stored();
    Table table = stored.table();
    ColumnNames names = new ColumnNames(table);
    FaultList faults = new FaultList();
    RowFilter filter = RowFilter.of(stored, names, query.where(), faults);
    ColumnChoice.Choice choice = ColumnChoice.of(table, names, query, faults);
    if (query.intercept()
        && table.header() != null
        && choice.picks().columns().anyMatch(j -> table.name(j).equals(MatrixExcerpt.INTERCEPT))) {
      faults.add(
          new Fault(
              "/intercept",
              "The matrix has a column \"intercept\" already. Leave out that column, or this field."));
    }
    faults.throwIfAny();
    RemoteTable remote = remote(query.dataset());
    return remote != null
        ? new RemoteExcerpt(RemoteExcerpt.rows(remote, filter), filter, table, choice, query)
        : new MatrixExcerpt(ChosenRows.of(dataset, query.where(), filter), choice, query);
  }

  @Override
  public ColumnSource column(ColumnQuery query) {
    LoadedDataset dataset = open(query.dataset());
    ColumnNames names = new ColumnNames(dataset.table());
    FaultList faults = new FaultList();
    RowFilter filter = RowFilter.of(dataset.stored(), names, query.where(), faults);
    faults.attempt(() -> names.find(query.column(), "/column"));
    faults.throwIfAny();
    int column = names.find(query.column(), "/column");
    if (dataset.table().levels().containsKey(column)) {
      names.levels(column, "/column");
    }
    RemoteTable remote = remote(query.dataset());
    if (remote != null) {
      return new RemoteColumn(
          RemoteExcerpt.rows(remote, filter),
          IntStream.concat(filter.columns(), IntStream.of(column)).boxed().toList(),
          new RowValue.Stored(column),
          dataset.table().levels().get(column));
    }
    dataset.expect(column);
    return new ColumnExcerpt(ChosenRows.of(dataset, query.where(), filter), column, false);
  }
}
