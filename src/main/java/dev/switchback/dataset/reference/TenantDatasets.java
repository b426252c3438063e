package dev.switchback.dataset.reference;

import dev.switchback.dataset.DatasetService;
import dev.switchback.dataset.reference.ColumnChoice.Picks;
import dev.switchback.dataset.storage.SharedCache;
import dev.switchback.dataset.storage.SharedCache.Held;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Fault;
import dev.switchback.problem.Memory;
import dev.switchback.web.Tenant;
import java.nio.DoubleBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Resolves one tenant's references. All but an overflow is refused before anything is loaded. */
public final class TenantDatasets implements Datasets {
  private static final String INTERCEPT = "intercept";

  private final Tenant tenant;
  private final DatasetService library;
  private final SharedCache cache;

  public TenantDatasets(Tenant tenant, DatasetService library, SharedCache cache) {
    this.tenant = tenant;
    this.library = library;
    this.cache = cache;
  }

  @Override
  public MatrixSource matrix(MatrixQuery query) {
    StoredDataset stored = library.open(tenant, query.dataset());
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
    BitSet rows = rows(stored, filter);
    MissingCells.refuse(stored, picks.columns(), rows, "");
    MatrixPlan plan = new MatrixPlan(stored, rows, picks, query.intercept(), query.scale());
    // Where the file has no names, made-up ones help only if the columns are not simply the file's.
    boolean named =
        table.header() != null
            || query.columns() != null
            || query.intercept()
            || picks.hasIndicators();
    List<String> columnNames =
        named
            ? IntStream.range(0, plan.columns())
                .mapToObj(k -> k < picks.size() ? picks.name(table, k) : INTERCEPT)
                .toList()
            : null;
    Object part = List.of(filter, picks, query.intercept(), query.scale());
    return new PlannedMatrix(
        plan.rows(),
        plan.columns(),
        columnNames,
        plan.memory(),
        () ->
            cache.hold(
                stored.id(), part, Matrix.class, plan::load, matrix -> plan.memory().totalBytes()));
  }

  @Override
  public ColumnSource column(ColumnQuery query) {
    StoredDataset stored = library.open(tenant, query.dataset());
    ColumnNames names = new ColumnNames(stored.table());
    FaultList faults = new FaultList();
    RowFilter filter = RowFilter.of(stored, names, query.where(), faults);
    faults.attempt(() -> names.find(query.column(), "/column"));
    faults.throwIfAny();
    int column = names.find(query.column(), "/column");
    List<String> levels =
        stored.table().levels().containsKey(column) ? names.levels(column, "/column") : null;
    BitSet rows = rows(stored, filter);
    MissingCells.refuse(stored, IntStream.of(column), rows, "/column");
    return new PlannedColumn(
        rows.cardinality(),
        levels,
        () ->
            cache.get(
                stored.id(),
                List.of(filter, column),
                double[].class,
                () -> read(stored, column, rows),
                values -> (long) Double.BYTES * values.length));
  }

  private BitSet rows(StoredDataset stored, RowFilter filter) {
    return cache.get(
        stored.id(),
        filter,
        BitSet.class,
        () -> filter.rows(stored),
        rows -> rows.size() / Byte.SIZE);
  }

  private static double[] read(StoredDataset stored, int column, BitSet rows) {
    double[] values = new double[rows.cardinality()];
    DoubleBuffer next = DoubleBuffer.wrap(values);
    stored.scan(
        rows.length(),
        (chunk, i, row) -> {
          if (rows.get(row)) {
            next.put(chunk.get(i, column));
          }
        });
    return values;
  }

  private record PlannedMatrix(
      int rows,
      int columns,
      @Nullable List<String> names,
      Memory memory,
      Supplier<Held<Matrix>> loader)
      implements MatrixSource {
    @Override
    public Lease open() {
      return new SharedMatrix(loader.get());
    }
  }

  private record SharedMatrix(Held<Matrix> held) implements Lease {
    @Override
    public Matrix matrix() {
      return held.value();
    }

    @Override
    public void close() {
      held.close();
    }
  }

  private record PlannedColumn(int rows, @Nullable List<String> levels, Supplier<double[]> loader)
      implements ColumnSource {
    @Override
    public double[] read() {
      return loader.get().clone();
    }
  }
}
