package dev.switchback.dataset.reference;

import dev.switchback.dataset.DatasetService;
import dev.switchback.dataset.storage.SharedCache;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Fault;
import dev.switchback.problem.Memory;
import dev.switchback.table.DataTable;
import dev.switchback.web.Tenant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleToIntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Resolves one tenant's references. All but an overflow is refused before anything is loaded. */
public final class TenantDatasets implements Datasets {
  private static final String INTERCEPT = "intercept";

  private final Tenant tenant;
  private final DatasetService datasets;
  private final SharedCache cache;
  private final Map<String, LoadedDataset> opened = new ConcurrentHashMap<>();

  public TenantDatasets(Tenant tenant, DatasetService datasets, SharedCache cache) {
    this.tenant = tenant;
    this.datasets = datasets;
    this.cache = cache;
  }

  private LoadedDataset open(String id) {
    return opened.computeIfAbsent(id, key -> new LoadedDataset(datasets.open(tenant, id), cache));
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
    Picks picks = ColumnChoice.of(table, names, query, faults);
    if (query.intercept()
        && table.header() != null
        && picks.columns().anyMatch(j -> table.name(j).equals(INTERCEPT))) {
      faults.add(
          new Fault(
              "/intercept",
              "The matrix has a column \"intercept\" already. Leave out that column, or this field."));
    }
    faults.throwIfAny();
    BitSet rows = rows(dataset, filter);
    MissingCells.refuse(dataset, picks.columns(), rows, "", true);
    MatrixPlan plan = new MatrixPlan(dataset, rows, picks, query.intercept(), query.scale());
    // Where the file has no names, made-up ones help only if the columns are not simply the file's.
    boolean named =
        table.header() != null
            || query.columns() != null
            || query.intercept()
            || !picks.indicators().isEmpty();
    List<String> columnNames =
        named
            ? IntStream.range(0, plan.columns())
                .mapToObj(k -> k < picks.size() ? picks.name(table, k) : INTERCEPT)
                .toList()
            : null;
    return new PlannedMatrix(plan.rows(), plan.columns(), columnNames, plan.memory(), plan::open);
  }

  @Override
  public ColumnSource column(ColumnQuery query) {
    LoadedDataset dataset = open(query.dataset());
    StoredDataset stored = dataset.stored();
    ColumnNames names = new ColumnNames(stored.table());
    FaultList faults = new FaultList();
    RowFilter filter = RowFilter.of(stored, names, query.where(), faults);
    faults.attempt(() -> names.find(query.column(), "/column"));
    faults.throwIfAny();
    int column = names.find(query.column(), "/column");
    List<String> levels =
        stored.table().levels().containsKey(column) ? names.levels(column, "/column") : null;
    BitSet rows = rows(dataset, filter);
    MissingCells.refuse(dataset, IntStream.of(column), rows, "/column", true);
    dataset.expect(column);
    return new PlannedColumn(rows.cardinality(), levels, () -> read(dataset, column, rows));
  }

  private static BitSet rows(LoadedDataset dataset, RowFilter filter) {
    BitSet rows = dataset.rows(filter);
    MissingCells.refuse(dataset, filter.columns(), rows, "/where", true);
    return rows;
  }

  private static double[] read(LoadedDataset dataset, int column, BitSet rows) {
    double[] all = dataset.columns(new int[] {column})[0];
    double[] values =
        rows.cardinality() == all.length
            ? all.clone()
            : rows.stream().mapToDouble(row -> all[row]).toArray();
    if (dataset.table().dates().containsKey(column)) {
      DoubleToIntFunction level = dataset.table().levelOf(column);
      Arrays.setAll(values, i -> level.applyAsInt(values[i]));
    }
    return values;
  }

  private record PlannedMatrix(
      int rows, int columns, @Nullable List<String> names, Memory memory, Supplier<Lease> loader)
      implements MatrixSource {
    @Override
    public Lease open() {
      return loader.get();
    }
  }

  private record PlannedColumn(int rows, @Nullable List<String> levels, Supplier<double[]> loader)
      implements ColumnSource {
    @Override
    public double[] read() {
      return loader.get();
    }
  }
}
