package dev.switchback.dataset.reference;

import dev.switchback.dataset.reference.LoadedDataset.MatrixLease;
import dev.switchback.format.Table;
import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets.Lease;
import dev.switchback.table.DataTable;
import dev.switchback.table.TableMatrix;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A dataset as formulas read it. */
final class StoredTable implements DataTable {
  private final LoadedDataset dataset;
  private final Table table;

  StoredTable(LoadedDataset dataset) {
    this.dataset = dataset;
    table = dataset.table();
  }

  @Override
  public int rows() {
    return table.rows();
  }

  @Override
  public int columns() {
    return table.columns();
  }

  @Override
  public List<String> warnings() {
    return table.warnings();
  }

  @Override
  public boolean named() {
    return table.header() != null;
  }

  @Override
  public boolean sparse() {
    return table.sparse();
  }

  @Override
  public String name(int column) {
    return table.name(column);
  }

  @Override
  public Kind kind(int column) {
    return table.kind(column);
  }

  @Override
  public int missing(int column) {
    Table.Gap gap = table.gaps().get(column);
    return gap == null ? 0 : gap.count();
  }

  @Override
  public int infinite(int column) {
    return table.infinite().getOrDefault(column, 0);
  }

  @Override
  public List<String> levels(int column) {
    return table.levels().getOrDefault(column, List.of());
  }

  @Override
  public double[][] values(int[] columns) {
    return dataset.columns(columns);
  }

  @Override
  public TableMatrix matrix(
      int @Nullable [] rows, int[] columns, int @Nullable [] levels, boolean intercept) {
    BitSet chosen = rows == null ? dataset.allRows() : new BitSet();
    boolean rising = true;
    for (int i = 0; rows != null && i < rows.length; i++) {
      chosen.set(Objects.checkIndex(rows[i], table.rows()));
      rising &= i == 0 || rows[i - 1] < rows[i];
    }
    long[] picks = new long[columns.length];
    Arrays.setAll(picks, k -> Picks.pick(columns[k], levels == null ? Picks.NUMBERS : levels[k]));
    MissingCells.refuse(dataset, IntStream.of(columns), chosen, "", false);
    MissingCells.refuseInfinite(dataset, IntStream.of(columns), chosen, "");
    MatrixPlan plan = new MatrixPlan(dataset, chosen, new Picks(picks), intercept, 1);
    return new Selected(plan, rows == null || rising ? null : rows.clone());
  }

  /** The plan's rows, which are in the dataset's order, in another order if one is given. */
  private final class Selected implements TableMatrix {
    private final MatrixPlan plan;
    private final int @Nullable [] order;

    Selected(MatrixPlan plan, int @Nullable [] order) {
      this.plan = plan;
      this.order = order;
    }

    @Override
    public int rows() {
      return order == null ? plan.rows() : order.length;
    }

    @Override
    public int columns() {
      return plan.columns();
    }

    /** Reordering holds the plan's matrix beside the copy. */
    private double copies() {
      return order == null ? 1 : 1 + (double) order.length / plan.rows();
    }

    @Override
    public long heapBytes() {
      return (long) (copies() * (double) plan.memory().heapBytes());
    }

    @Override
    public long offHeapBytes() {
      return (long) (copies() * (double) plan.memory().offHeapBytes());
    }

    @Override
    public Lease open() {
      int[] rows = order;
      if (rows == null) {
        return plan.open();
      }
      return dataset.hold(
          List.of(plan.key(), IntBuffer.wrap(rows)),
          () -> reorder(rows),
          heapBytes() + offHeapBytes() - plan.memory().totalBytes());
    }

    private Matrix reorder(int[] rows) {
      int[] rising = IntStream.of(rows).sorted().distinct().toArray();
      try (MatrixLease source = plan.open()) {
        return source
            .matrix()
            .select(IntStream.of(rows).map(row -> Arrays.binarySearch(rising, row)).toArray());
      }
    }
  }
}
