package dev.switchback.dataset.reference;

import dev.switchback.dataset.storage.SharedCache;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.dataset.storage.StoredDataset.RowVisitor;
import dev.switchback.format.Table;
import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets;
import dev.switchback.table.TableMatrix;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoublePredicate;
import java.util.function.DoubleToIntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One problem's access to a dataset's cells. Whatever it loads is cached for other problems. */
final class LoadedDataset {
  private final StoredDataset stored;
  private final SharedCache cache;

  /** The columns that the problem will read. Loading a matrix fills them in the same pass. */
  private final Set<Integer> expected = ConcurrentHashMap.newKeySet();

  LoadedDataset(StoredDataset stored, SharedCache cache) {
    this.stored = stored;
    this.cache = cache;
  }

  private record WholeColumn(int column) {}

  private record RowSets(Map<Integer, BitSet> byColumn) {
    long bytes() {
      return byColumn.values().stream().mapToLong(set -> set.size() / Byte.SIZE).sum();
    }
  }

  StoredDataset stored() {
    return stored;
  }

  Table table() {
    return stored.table();
  }

  BitSet allRows() {
    BitSet rows = new BitSet();
    rows.set(0, table().rows());
    return rows;
  }

  void expect(int column) {
    expected.add(column);
  }

  /** The stored numbers of whole columns. The arrays are shared. */
  double[][] columns(int[] columns) {
    Map<Integer, double[]> read = scan(IntStream.of(columns), 0, (chunk, i, row) -> {});
    return IntStream.of(columns)
        .mapToObj(j -> read.containsKey(j) ? read.get(j) : cachedColumn(j))
        .toArray(double[][]::new);
  }

  private double[] cachedColumn(int column) {
    return cachedColumn(
        column,
        () -> {
          double[] values = new double[table().rows()];
          stored.scan(values.length, (chunk, i, row) -> values[row] = chunk.get(i, column));
          return values;
        });
  }

  private double[] cachedColumn(int column, Supplier<double[]> loader) {
    return cache.get(
        stored.id(),
        new WholeColumn(column),
        double[].class,
        loader,
        values -> (long) Double.BYTES * values.length);
  }

  /** Visits at least the rows before {@code end}. */
  void scan(int end, RowVisitor visitor) {
    scan(expected.stream().mapToInt(Integer::intValue), end, visitor);
  }

  /** Also reads those of the columns that are not cached, and returns them. */
  private Map<Integer, double[]> scan(IntStream columns, int end, RowVisitor visitor) {
    int[] absent =
        columns.distinct().filter(j -> !cache.has(stored.id(), new WholeColumn(j))).toArray();
    double[][] values = new double[absent.length][table().rows()];
    stored.scan(
        absent.length > 0 ? table().rows() : end,
        (chunk, i, row) -> {
          for (int k = 0; k < absent.length; k++) {
            values[k][row] = chunk.get(i, absent[k]);
          }
          visitor.visit(chunk, i, row);
        });
    Map<Integer, double[]> read = new HashMap<>();
    IntStream.range(0, absent.length)
        .forEach(k -> read.put(absent[k], cachedColumn(absent[k], () -> values[k])));
    return read;
  }

  /** The rows that pass a filter. The set is shared. */
  BitSet rows(RowFilter filter) {
    return filter.wanted().isEmpty() ? allRows() : cached(filter, () -> filter.rows(stored));
  }

  /** A set that is found once for each key, and is shared. */
  BitSet cached(Object key, Supplier<BitSet> finder) {
    return cache.get(stored.id(), key, BitSet.class, finder, set -> set.size() / Byte.SIZE);
  }

  /** The rows in which the column has no value. The set is shared. */
  BitSet missingRows(int column) {
    return rowsWith("missing", table().gaps().keySet(), Double::isNaN, column);
  }

  /** The rows in which the column is ±∞. The set is shared. */
  BitSet infiniteRows(int column) {
    return rowsWith("infinite", table().infinite().keySet(), Double::isInfinite, column);
  }

  /** One pass serves all the columns that have such cells. */
  private BitSet rowsWith(String key, Set<Integer> columns, DoublePredicate test, int column) {
    if (!columns.contains(column)) {
      return new BitSet();
    }
    RowSets found =
        cache.get(stored.id(), key, RowSets.class, () -> find(columns, test), RowSets::bytes);
    return Objects.requireNonNull(found.byColumn().get(column));
  }

  private RowSets find(Set<Integer> searched, DoublePredicate test) {
    int[] columns = searched.stream().mapToInt(Integer::intValue).toArray();
    BitSet[] rows = Stream.generate(BitSet::new).limit(columns.length).toArray(BitSet[]::new);
    stored.scan(
        table().rows(),
        (chunk, i, row) -> {
          for (int k = 0; k < columns.length; k++) {
            if (test.test(chunk.get(i, columns[k]))) {
              rows[k].set(row);
            }
          }
        });
    Map<Integer, BitSet> byColumn = new HashMap<>();
    IntStream.range(0, columns.length).forEach(k -> byColumn.put(columns[k], rows[k]));
    return new RowSets(byColumn);
  }

  /** The levels of a text or date column that the rows hold. */
  BitSet levelsIn(int column, BitSet rows) {
    BitSet levels = new BitSet();
    if (rows.cardinality() == table().rows()) {
      levels.set(0, table().levels().getOrDefault(column, List.of()).size());
    } else {
      double[] values = cachedColumn(column);
      DoubleToIntFunction level = table().levelOf(column);
      rows.stream()
          .filter(row -> !Double.isNaN(values[row]))
          .forEach(row -> levels.set(level.applyAsInt(values[row])));
    }
    return levels;
  }

  /** A matrix that stays open until the lease is closed. */
  MatrixLease hold(Object key, Supplier<Matrix> loader, long bytes) {
    return new MatrixLease(cache.hold(stored.id(), key, Matrix.class, loader, matrix -> bytes));
  }

  record MatrixLease(SharedCache.Held<Matrix> held) implements Datasets.Lease, TableMatrix.Lease {
    @Override
    public Matrix matrix() {
      return held.value();
    }

    @Override
    public void close() {
      held.close();
    }
  }
}
