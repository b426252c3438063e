package dev.switchback.linalg.sparse;

import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * An order of elimination with its tree. Column k of the factor belongs to node order[k], has
 * count[k] entries with the diagonal, and has its first one below that in row parent[k], or −1.
 */
record EliminationTree(int[] order, int[] parent, int[] count) {

  /** The tree of a full matrix. */
  static EliminationTree dense(int n) {
    EliminationTree tree = new EliminationTree(new int[n], new int[n], new int[n]);
    for (int k = 0; k < n; k++) {
      tree.order[k] = k;
      tree.parent[k] = k + 1 < n ? k + 1 : -1;
      tree.count[k] = n - k;
    }
    return tree;
  }

  /** Liu's algorithm, with path compression. The result is in postorder. */
  static EliminationTree of(Adjacency graph, int[] order, BooleanSupplier interrupted) {
    int n = order.length;
    int[] position = Adjacency.inverse(order);
    int[] parent = Adjacency.filled(n, -1);
    int[] ancestor = Adjacency.filled(n, -1);
    for (int k = 0; k < n; k++) {
      Adjacency.poll(k, interrupted);
      for (int p = graph.start()[order[k]]; p < graph.start()[order[k] + 1]; p++) {
        int i = position[graph.node()[p]];
        while (i >= 0 && i < k) {
          int above = ancestor[i];
          ancestor[i] = k;
          if (above < 0) {
            parent[i] = k;
          }
          i = above;
        }
      }
    }
    EliminationTree tree = new EliminationTree(order, parent, new int[n]).postordered();
    tree.countColumns(graph, interrupted);
    return tree;
  }

  /**
   * Gilbert, Ng and Peyton's counts, in nearly linear time. Row i of the factor is a subtree. It
   * adds 1 at each of its leaves, and takes 1 off where two successive leaves meet and above its
   * root, so that the sum over a column's descendants is the number of rows that hold the column.
   */
  private void countColumns(Adjacency graph, BooleanSupplier interrupted) {
    int n = order.length;
    int[] position = Adjacency.inverse(order);
    int[] lastSeen = Adjacency.filled(n, -1);
    int[] set = new int[n];
    Arrays.setAll(set, k -> k);
    for (int j = 0; j < n; j++) {
      Adjacency.poll(j, interrupted);
      count[j] += lastSeen[j] < 0 ? 1 : 0;
      for (int p = graph.start()[order[j]]; p < graph.start()[order[j] + 1]; p++) {
        int i = position[graph.node()[p]];
        if (i > j) {
          // If j is no leaf of row i, the two meet at j itself, and the changes cancel.
          count[j]++;
          if (lastSeen[i] >= 0) {
            count[find(set, lastSeen[i])]--;
          }
          lastSeen[i] = j;
        }
      }
      if (parent[j] >= 0) {
        set[j] = parent[j];
        count[parent[j]] += count[j] - 1;
      }
    }
  }

  private static int find(int[] set, int node) {
    int at = node;
    while (set[at] != at) {
      set[at] = set[set[at]];
      at = set[at];
    }
    return at;
  }

  double flops() {
    return Arrays.stream(count).mapToDouble(each -> (double) each * each).sum();
  }

  /** The same tree in postorder, with siblings by rising count. */
  EliminationTree postordered() {
    int n = order.length;
    int[] size = Adjacency.filled(n, 1);
    int[] bucket = new int[n + 2];
    for (int k = 0; k < n; k++) {
      bucket[count[k] + 1]++;
      if (parent[k] >= 0) {
        size[parent[k]] += size[k];
      }
    }
    Adjacency.accumulate(bucket);
    int[] byCount = new int[n];
    for (int k = 0; k < n; k++) {
      byCount[bucket[count[k]]++] = k;
    }
    // Each subtree's offset within its parent's range, and then from the very start.
    int[] offset = new int[n];
    int[] taken = new int[n + 1];
    for (int k : byCount) {
      offset[k] = taken[parent[k] + 1];
      taken[parent[k] + 1] += size[k];
    }
    int[] sequence = new int[n];
    for (int k = n - 1; k >= 0; k--) {
      offset[k] += parent[k] < 0 ? 0 : offset[parent[k]];
      sequence[offset[k] + size[k] - 1] = k;
    }
    return permuted(sequence);
  }

  /**
   * Marks the ancestors of the marked columns too, and returns all columns with the marked ones
   * last. Children still precede their parents, so the factor keeps its pattern.
   */
  int[] markedLast(boolean[] marked) {
    int n = order.length;
    int[] sequence = new int[n];
    int next = 0;
    for (int k = 0; k < n; k++) {
      if (!marked[k]) {
        sequence[next++] = k;
      } else if (parent[k] >= 0) {
        marked[parent[k]] = true;
      }
    }
    for (int k = 0; k < n; k++) {
      if (marked[k]) {
        sequence[next++] = k;
      }
    }
    return sequence;
  }

  /** The tree whose column k is this one's sequence[k]. */
  EliminationTree permuted(int[] sequence) {
    int n = order.length;
    int[] position = Adjacency.inverse(sequence);
    EliminationTree tree = new EliminationTree(new int[n], new int[n], new int[n]);
    for (int k = 0; k < n; k++) {
      int old = sequence[k];
      tree.order[k] = order[old];
      tree.parent[k] = parent[old] < 0 ? -1 : position[parent[old]];
      tree.count[k] = count[old];
    }
    return tree;
  }
}
