package dev.switchback.method.interior.kkt;

import dev.switchback.linalg.sparse.PatternMemo;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.Triplets;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The lower triangle by columns, in the order of elimination, with the fill of the leading pivots.
 * Each column starts with its diagonal entry. A pivot's column is sorted; a later one is not.
 */
final class LowerPattern {
  final int size;
  final int pivots;

  /** Each unknown's place in the order. */
  final int[] position;

  /** The unknown at each place. */
  final int[] unknown;

  final int[] start;
  int[] index;

  /** Where each of the matrix's entries is added. */
  int[] slots = new int[0];

  /** For each row, the entries in the pivots' columns that lie in it, and whose they are. */
  final int[] rowStart;

  int[] rowEntry = new int[0];
  int[] rowOwner = new int[0];

  private final int[] marks;
  private final int[] slotOf;
  private int used;

  /** Finds the pivots' columns. Entries among the other unknowns may still be added. */
  LowerPattern(int size, int[] order, Triplets entries, Allowance allowance) {
    this.size = size;
    pivots = order.length;
    position = new int[size];
    Arrays.fill(position, -1);
    for (int k = 0; k < pivots; k++) {
      position[order[k]] = k;
    }
    for (int v = 0, next = pivots; v < size; v++) {
      position[v] = position[v] < 0 ? next++ : position[v];
    }
    unknown = new int[size];
    for (int v = 0; v < size; v++) {
      unknown[position[v]] = v;
    }
    start = new int[size + 1];
    rowStart = new int[size + 1];
    index = new int[size + entries.size()];
    marks = new int[size];
    slotOf = new int[size];
    findPivotColumns(entries, allowance);
    listRows();
  }

  /** The whole pattern, where no entries are still to come. */
  static LowerPattern whole(int size, int[] order, Triplets entries, Allowance allowance) {
    Supplier<LowerPattern> find =
        () -> {
          LowerPattern pattern = new LowerPattern(size, order, entries, allowance);
          pattern.complete(entries, allowance);
          return pattern;
        };
    if (!PatternMemo.keeps(2L * entries.size() + order.length)) {
      return find.get();
    }
    return allowance
        .patterns()
        .get(
            LowerPattern.class,
            find,
            new int[] {size},
            order,
            Arrays.copyOf(entries.rows(), entries.size()),
            Arrays.copyOf(entries.columns(), entries.size()));
  }

  /** A column's pattern is its own entries and those of its children in the elimination tree. */
  private void findPivotColumns(Triplets entries, Allowance allowance) {
    Buckets buckets = new Buckets(entries, 0, pivots);
    int[] firstChild = new int[size];
    int[] sibling = new int[pivots];
    Arrays.fill(firstChild, -1);
    for (int j = 0; j < pivots; j++) {
      begin(j, buckets, allowance);
      for (int child = firstChild[j]; child >= 0; child = sibling[child]) {
        merge(j, start[child] + 1, start[child + 1], allowance);
      }
      Arrays.sort(index, start[j] + 1, used);
      end(j, buckets);
      if (used > start[j] + 1) {
        sibling[j] = firstChild[index[start[j] + 1]];
        firstChild[index[start[j] + 1]] = j;
      }
    }
  }

  private void listRows() {
    for (int j = 0; j < pivots; j++) {
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        rowStart[index[p] + 1]++;
      }
    }
    for (int i = 0; i < size; i++) {
      rowStart[i + 1] += rowStart[i];
    }
    int[] next = rowStart.clone();
    rowEntry = new int[rowStart[size]];
    rowOwner = new int[rowStart[size]];
    for (int j = 0; j < pivots; j++) {
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        rowOwner[next[index[p]]] = j;
        rowEntry[next[index[p]]++] = p;
      }
    }
  }

  /** Finds the other columns, which hold the Schur complement, from all the entries. */
  void complete(Triplets entries, Allowance allowance) {
    Buckets buckets = new Buckets(entries, pivots, size);
    for (int j = pivots; j < size; j++) {
      begin(j, buckets, allowance);
      for (int r = rowStart[j]; r < rowStart[j + 1] && used - start[j] < size - j; r++) {
        merge(j, rowEntry[r] + 1, start[rowOwner[r] + 1], allowance);
      }
      end(j, buckets);
    }
  }

  private void begin(int j, Buckets buckets, Allowance allowance) {
    if (j % 256 == 0) {
      allowance.checkInterrupt();
    }
    add(j, j, allowance);
    for (int k = buckets.start[j]; k < buckets.start[j + 1]; k++) {
      add(j, buckets.rows[k], allowance);
    }
  }

  private void merge(int j, int from, int to, Allowance allowance) {
    for (int p = from; p < to; p++) {
      add(j, index[p], allowance);
    }
  }

  private void add(int j, int row, Allowance allowance) {
    if (marks[row] != j + 1) {
      marks[row] = j + 1;
      if (used == index.length) {
        // An index and a value here, and the same again in the factor's input.
        allowance.take(24L * (used / 2 + 1), 0);
        index = Arrays.copyOf(index, Math.toIntExact(used + used / 2L + 1));
      }
      index[used++] = row;
    }
  }

  private void end(int j, Buckets buckets) {
    start[j + 1] = used;
    for (int p = start[j]; p < used; p++) {
      slotOf[index[p]] = p;
    }
    for (int k = buckets.start[j]; k < buckets.start[j + 1]; k++) {
      slots[buckets.entries[k]] = slotOf[buckets.rows[k]];
    }
  }

  /** The entries in a range of columns, sorted by column. */
  private final class Buckets {
    final int[] start = new int[size + 2];
    final int[] rows;
    final int[] entries;

    Buckets(Triplets all, int from, int to) {
      slots = Arrays.copyOf(slots, all.size());
      int[] first = all.rows();
      int[] second = all.columns();
      for (int k = 0; k < all.size(); k++) {
        int column = Math.min(position[first[k]], position[second[k]]);
        start[column + 2] += column >= from && column < to ? 1 : 0;
      }
      for (int j = 0; j <= size; j++) {
        start[j + 1] += start[j];
      }
      rows = new int[start[size + 1]];
      entries = new int[rows.length];
      for (int k = 0; k < all.size(); k++) {
        int column = Math.min(position[first[k]], position[second[k]]);
        if (column >= from && column < to) {
          rows[start[column + 1]] = Math.max(position[first[k]], position[second[k]]);
          entries[start[column + 1]++] = k;
        }
      }
    }
  }
}
