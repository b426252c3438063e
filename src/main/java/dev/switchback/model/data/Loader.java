package dev.switchback.model.data;

import dev.switchback.function.Selection;
import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets.Lease;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.remote.RemoteTable;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Opens the matrices of one or more models, each source once, and holds them until it is closed. It
 * serves one thread.
 */
public final class Loader implements AutoCloseable {
  private final IdentityHashMap<MatrixSource, Lease> leases = new IdentityHashMap<>();
  private final Set<MatrixSource> used = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Integer, Selection> wholes = new HashMap<>();
  private final Set<RemoteTable> tables = new HashSet<>();

  public Matrix matrix(MatrixSource source) {
    used.add(source);
    Lease lease = leases.get(source);
    if (lease == null) {
      lease = source.open();
      leases.put(source, lease);
    }
    return lease.matrix();
  }

  /** Frees the table's cached rows with the matrices. */
  public void hold(RemoteTable table) {
    tables.add(table);
  }

  public Selection selection(Subset subset) {
    return subset.isAll()
        ? wholes.computeIfAbsent(subset.dimension(), Selection::all)
        : Selection.of(
            subset.dimension(), IntStream.range(0, subset.size()).map(subset::index).toArray());
  }

  /** Frees a matrix, if it is open. */
  public void release(MatrixSource source) {
    Lease lease = leases.remove(source);
    if (lease != null) {
      lease.close();
    }
  }

  /** Frees the matrices that were not asked for since the last call: those of an earlier model. */
  public void releaseUnused() {
    for (MatrixSource source : List.copyOf(leases.keySet())) {
      if (!used.contains(source)) {
        release(source);
      }
    }
    used.clear();
  }

  @Override
  public void close() {
    used.clear();
    releaseUnused();
    tables.forEach(RemoteTable::close);
  }
}
