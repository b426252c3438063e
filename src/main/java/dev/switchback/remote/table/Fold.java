package dev.switchback.remote.table;

import java.io.Serializable;
import java.util.Iterator;

/** Sums up items: each partition on an executor, and then the partitions' results. */
public interface Fold<T, R extends Serializable> extends Serializable {
  /**
   * Sums up one partition.
   *
   * @param partition its number, which is the same whenever it is computed again
   */
  R over(Iterator<T> items, int partition);

  /** Joins two results, which come in any order. It may change either. */
  R merge(R one, R other);
}
