package dev.switchback.remote;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.switchback.remote.pass.RowBlock;
import dev.switchback.remote.pass.RowFunction;
import dev.switchback.remote.pass.RowLayout;
import dev.switchback.remote.pass.Totals;
import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Fold;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import dev.switchback.remote.table.Summary;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.remote.table.TableScan;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One problem's access to a registered table. It remembers what it has asked the cluster, and keeps
 * its terms' rows cached there until it is closed. It serves one thread at a time.
 */
public final class RemoteTable implements AutoCloseable {
  /** The most numbers that it remembers of evaluations. */
  private static final long REMEMBERED = 1 << 20;

  private final Cluster cluster;
  private final Description description;
  private final RowBudget budget;
  private final Map<Summary.Query, Summary> summaries;
  private final Map<RowLayout, CachedRows> cached = new HashMap<>();
  private final Cache<List<Object>, RemoteTerm.Tangent> tangents =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(REMEMBERED)
          .<List<Object>, RemoteTerm.Tangent>weigher(
              (key, tangent) -> 50 + 3 * tangent.gradient().length)
          .build();
  private BooleanSupplier interrupted = Cluster.UNINTERRUPTED;

  /**
   * What registering found.
   *
   * @param named whether the files name the columns
   */
  public record Description(
      TableFiles files, int rows, boolean named, List<TableColumn> columns, Batch.Rules rules) {}

  /** The summaries are those known of this table. Other threads may add to them, or forget some. */
  public RemoteTable(
      Cluster cluster,
      Description description,
      RowBudget budget,
      Map<Summary.Query, Summary> summaries) {
    this.summaries = summaries;
    this.cluster = cluster;
    this.description = description;
    this.budget = budget;
  }

  public int rows() {
    return description.rows;
  }

  public boolean named() {
    return description.named;
  }

  public List<TableColumn> columns() {
    return description.columns;
  }

  public RowBudget budget() {
    return budget;
  }

  /** How many rows pass the filter. */
  public long count(RowValue filter) {
    return filter.equals(Constant.ONE)
        ? rows()
        : summaries(filter, List.of(Constant.ONE), 0).get(0).count();
  }

  /**
   * For each value, in how many of the rows it is missing or infinite. Complete columns cost no
   * scan.
   */
  public long[] gaps(RowValue filter, List<RowValue> values) {
    List<RowValue> doubtful =
        values.stream().filter(value -> knownGaps(filter, value) < 0).toList();
    List<Summary> found = summaries(filter, doubtful, 0);
    return values.stream()
        .mapToLong(
            value ->
                knownGaps(filter, value) < 0
                    ? found.get(doubtful.indexOf(value)).gaps()
                    : knownGaps(filter, value))
        .toArray();
  }

  /** Or −1. Arithmetic on complete columns is checked when a job loads it. */
  private long knownGaps(RowValue filter, RowValue value) {
    if (value.columns().allMatch(j -> columns().get(j).missing() == 0)) {
      return 0;
    }
    return filter.equals(Constant.ONE) && value instanceof RowValue.Stored stored
        ? columns().get(stored.column()).missing()
        : -1;
  }

  /** Statistics of each value over the rows that pass the filter, in at most one scan. */
  public List<Summary> summaries(RowValue filter, List<RowValue> values, int mostDistinct) {
    Function<RowValue, Summary.Query> alone =
        value -> new Summary.Query(filter, List.of(value), mostDistinct);
    Map<RowValue, Summary> known = new HashMap<>();
    values.forEach(value -> known.computeIfAbsent(value, key -> summaries.get(alone.apply(key))));
    List<RowValue> absent =
        values.stream().distinct().filter(value -> !known.containsKey(value)).toList();
    if (!absent.isEmpty()) {
      Summary[] found =
          scan(
              Stream.concat(absent.stream(), Stream.of(filter)).toList(),
              new Summary.Query(filter, absent, mostDistinct));
      for (int k = 0; k < found.length; k++) {
        known.put(absent.get(k), found[k]);
        summaries.put(alone.apply(absent.get(k)), found[k]);
      }
    }
    return values.stream().map(value -> Objects.requireNonNull(known.get(value))).toList();
  }

  /** Runs a fold that computes these values. */
  private <R extends Serializable> R scan(List<RowValue> values, Fold<Batch, R> fold) {
    if (interrupted.getAsBoolean()) {
      throw new CancellationException();
    }
    return cluster.scan(scanOf(values), fold, interrupted);
  }

  private TableScan scanOf(List<RowValue> values) {
    Map<Integer, TableColumn> read = new TreeMap<>();
    values.stream().flatMapToInt(RowValue::columns).forEach(j -> read.put(j, columns().get(j)));
    return new TableScan(
        description.files, read, description.rules, TableScan.batchRows(values.size()));
  }

  /** A term over the table's rows. Nothing is read until it is evaluated. */
  public RemoteTerm term(RowLayout layout, RowFunction function) {
    return new RemoteTerm(this, cached.computeIfAbsent(layout, CachedRows::new), function);
  }

  /** What is known of a term at a point, so that no point costs two passes. */
  Map<List<Object>, RemoteTerm.Tangent> tangents() {
    return tangents.asMap();
  }

  void interruptWhen(BooleanSupplier condition) {
    interrupted = condition;
  }

  /** Throws {@link RemoteFailure} unless the files are as they were registered. */
  public void requireUnchanged() {
    description.files.requireUnchanged(cluster.list(description.files.folder()));
  }

  /** Frees the cached rows. They would be read again if a term were evaluated later. */
  @Override
  public void close() {
    cached.values().forEach(rows -> cluster.release(rows.key));
  }

  /** The blocks of one layout, which all terms over it share. */
  final class CachedRows {
    private final String key = UUID.randomUUID().toString();
    private final RowLayout layout;
    private @Nullable Totals totals;

    private CachedRows(RowLayout layout) {
      this.layout = layout;
    }

    int width() {
      return layout.entries().size();
    }

    Totals totals() {
      if (totals == null) {
        Totals found = pass(new Totals.Query(width()));
        if (!found.valid()) {
          throw RemoteFailure.invalid(
              "In some rows of %s, a term's data is missing or infinite, or its weight is negative. Check divisions, roots and logarithms of columns, or filter those rows out."
                  .formatted(description.files.folder().location()));
        }
        totals = found;
      }
      return totals;
    }

    <R extends Serializable> R pass(Fold<RowBlock, R> fold) {
      if (interrupted.getAsBoolean()) {
        throw new CancellationException();
      }
      return cluster.pass(key, scanOf(layout.values()), layout, fold, interrupted);
    }
  }
}
