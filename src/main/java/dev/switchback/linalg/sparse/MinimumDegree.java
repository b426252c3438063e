package dev.switchback.linalg.sparse;

import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * The approximate minimum degree ordering of Amestoy, Davis and Duff (1996). In the quotient graph
 * an eliminated node is an element, which stands for the clique of the variables in its list. A
 * variable's list holds its elements, and then the variables that no element joins it to.
 *
 * <p>Pivots are chosen by the approximate mean fill of Rothberg and Eisenstat (1998), and stage by
 * stage.
 */
final class MinimumDegree {
  private static final int WORK_BETWEEN_CHECKS = 1 << 16;

  private final int n;
  private final int[] start;
  private final int[] length;
  private final int[] elements;

  /** How many nodes a supervariable stands for: 0 once gone, negated in the pivot's list. */
  private final int[] weight;

  /** A variable's approximate external degree, or an element's weighted size. */
  private final int[] degree;

  /** For an element e, stamp + |L_e \ L_pivot|, or 0 once absorbed. Also marks list entries. */
  private final long[] mark;

  /** The nodes of a supervariable form a ring. */
  private final int[] ring;

  /** A variable is a candidate from its stage on, under its score. */
  private final int[] stage;

  private final int[] score;
  private int currentStage = -1;
  private int candidates;

  private final int[] hash;
  private final int[] hashHead;
  private final int[] hashNext;
  private final DegreeLists lists;
  private final int[] order;
  private int[] pool;
  private int used;
  private int ordered;
  private int remaining;
  private long stamp = 2;
  private long work;

  private MinimumDegree(Adjacency graph, int[] stage) {
    n = graph.size();
    this.stage = stage;
    score = new int[n];
    used = graph.node().length;
    pool = Arrays.copyOf(graph.node(), Math.addExact(used, used / 4 + 2 * n));
    start = Arrays.copyOf(graph.start(), n);
    length = new int[n];
    elements = new int[n];
    weight = new int[n];
    degree = new int[n];
    mark = new long[n];
    ring = new int[n];
    hash = new int[n];
    hashHead = Adjacency.filled(2 * Integer.highestOneBit(n + 1), -1);
    hashNext = new int[n];
    lists = new DegreeLists(n);
    order = new int[n];
  }

  /** The nodes in their order of elimination. Dense ones come last, by rising degree. */
  static int[] order(Adjacency graph, int[] stage, BooleanSupplier interrupted) {
    MinimumDegree state = new MinimumDegree(graph, stage);
    int dense = graph.denseDegree();
    state.begin(graph, dense, interrupted);
    while (state.remaining > 0) {
      if (state.work > WORK_BETWEEN_CHECKS) {
        state.work = 0;
        Shards.check(interrupted);
      }
      while (state.candidates == 0) {
        state.nextStage();
      }
      state.candidates--;
      state.eliminate(state.lists.removeLeast());
    }
    IntStream.range(0, graph.size())
        .filter(i -> graph.degree(i) > dense)
        .boxed()
        .sorted(Comparator.comparingInt(graph::degree))
        .forEachOrdered(i -> state.order[state.ordered++] = i);
    return state.order;
  }

  private void begin(Adjacency graph, int dense, BooleanSupplier interrupted) {
    for (int i = 0; i < n; i++) {
      weight[i] = graph.degree(i) > dense ? 0 : 1;
      length[i] = weight[i] * graph.degree(i);
      remaining += weight[i];
      mark[i] = 1;
      ring[i] = i;
    }
    for (int i = 0; i < n; i++) {
      Adjacency.poll(i, interrupted);
      for (int p = start[i]; p < start[i] + length[i]; p++) {
        degree[i] += weight[pool[p]];
      }
      score[i] = degree[i];
    }
  }

  private void nextStage() {
    currentStage++;
    for (int i = 0; i < n; i++) {
      if (weight[i] > 0 && stage[i] == currentStage) {
        list(i);
      }
    }
  }

  private void list(int i) {
    if (stage[i] <= currentStage) {
      lists.add(i, score[i]);
      candidates++;
    }
  }

  private void eliminate(int pivot) {
    emit(pivot, weight[pivot]);
    formElement(pivot);
    int from = start[pivot];
    int to = from + length[pivot];
    for (int p = from; p < to; p++) {
      subtractFromElements(pool[p]);
    }
    for (int p = from; p < to; p++) {
      updateVariable(pool[p], pivot);
    }
    stamp += n + 1;
    for (int p = from; p < to; p++) {
      if (weight[pool[p]] < 0) {
        mergeTwins(hash[pool[p]]);
      }
    }
    int kept = from;
    for (int p = from; p < to; p++) {
      int i = pool[p];
      if (weight[i] < 0) {
        weight[i] = -weight[i];
        degree[i] = Math.min(degree[i] + degree[pivot], remaining) - weight[i];
        // The pivot's clique is filled already. The root keeps the score among the degrees.
        double clique = Math.min(degree[i], degree[pivot] - weight[i]);
        score[i] = (int) Math.sqrt(((double) degree[i] * degree[i] - clique * clique) / weight[i]);
        list(i);
        pool[kept++] = i;
      }
    }
    length[pivot] = kept - from;
    used = kept;
    work += 16;
  }

  /** Puts a supervariable's nodes next in the order. */
  private void emit(int variable, int nodes) {
    int node = variable;
    for (int k = 0; k < nodes; k++) {
      order[ordered++] = node;
      node = ring[node];
    }
    remaining -= nodes;
    weight[variable] = 0;
  }

  /** The pivot's list becomes the union of its variables and its elements, which it absorbs. */
  private void formElement(int pivot) {
    if (pool.length - used < remaining) {
      compact();
    }
    int first = used;
    int variables = start[pivot] + elements[pivot];
    degree[pivot] = 0;
    for (int p = start[pivot]; p < variables; p++) {
      int e = pool[p];
      collect(start[e], start[e] + length[e], pivot);
      absorb(e);
    }
    collect(variables, start[pivot] + length[pivot], pivot);
    start[pivot] = first;
    length[pivot] = used - first;
  }

  private void collect(int from, int to, int pivot) {
    for (int p = from; p < to; p++) {
      int i = pool[p];
      if (weight[i] > 0) {
        degree[pivot] += weight[i];
        weight[i] = -weight[i];
        if (stage[i] <= currentStage) {
          lists.remove(i, score[i]);
          candidates--;
        }
        pool[used++] = i;
      }
    }
  }

  private void absorb(int element) {
    mark[element] = 0;
    length[element] = 0;
  }

  private void subtractFromElements(int i) {
    int end = start[i] + elements[i];
    for (int p = start[i]; p < end; p++) {
      int e = pool[p];
      if (mark[e] >= stamp) {
        mark[e] += weight[i];
      } else if (mark[e] != 0) {
        mark[e] = stamp + degree[e] + weight[i];
      }
    }
  }

  /** Prunes i's list, adds the pivot to it, and bounds i's degree outside the pivot's list. */
  private void updateVariable(int i, int pivot) {
    int first = start[i];
    int kept = first;
    long outside = 0;
    int sum = 0;
    int variables = first + elements[i];
    int end = first + length[i];
    for (int p = first; p < variables; p++) {
      int e = pool[p];
      if (mark[e] > stamp) {
        outside += mark[e] - stamp;
        sum += e;
        pool[kept++] = e;
      } else {
        // Aggressive absorption: the element lies wholly within the pivot's.
        absorb(e);
      }
    }
    int keptElements = kept - first;
    for (int p = variables; p < end; p++) {
      int j = pool[p];
      if (weight[j] > 0) {
        outside += weight[j];
        sum += j;
        pool[kept++] = j;
      }
    }
    work += length[i];
    if (outside == 0) {
      // Mass elimination: i has no neighbour outside the pivot's list, so it causes no fill.
      degree[pivot] += weight[i];
      length[i] = 0;
      emit(i, -weight[i]);
      return;
    }
    degree[i] = (int) Math.min(degree[i], outside);
    // The list has lost the pivot or an absorbed element, so there is room for one entry.
    pool[kept] = pool[first + keptElements];
    pool[first + keptElements] = pool[first];
    pool[first] = pivot;
    elements[i] = keptElements + 1;
    length[i] = kept + 1 - first;
    hash[i] = sum & (hashHead.length - 1);
    hashNext[i] = hashHead[hash[i]];
    hashHead[hash[i]] = i;
  }

  /** Merges the variables of a hash bucket that have equal lists, and empties the bucket. */
  private void mergeTwins(int bucket) {
    for (int i = hashHead[bucket]; i >= 0 && hashNext[i] >= 0; i = hashNext[i]) {
      for (int p = start[i] + 1; p < start[i] + length[i]; p++) {
        mark[pool[p]] = stamp;
      }
      int before = i;
      for (int j = hashNext[i]; j >= 0; j = hashNext[j]) {
        if (length[j] == length[i] && elements[j] == elements[i] && isMarked(j)) {
          weight[i] += weight[j];
          weight[j] = 0;
          length[j] = 0;
          int after = ring[i];
          ring[i] = ring[j];
          ring[j] = after;
          hashNext[before] = hashNext[j];
        } else {
          before = j;
        }
      }
      stamp++;
    }
    hashHead[bucket] = -1;
  }

  private boolean isMarked(int j) {
    for (int p = start[j] + 1; p < start[j] + length[j]; p++) {
      if (mark[pool[p]] != stamp) {
        return false;
      }
    }
    return true;
  }

  /** Drops the dead lists. The live ones never take more room than the graph did. */
  private void compact() {
    int[] packed = new int[pool.length];
    used = 0;
    for (int i = 0; i < n; i++) {
      if (length[i] > 0) {
        System.arraycopy(pool, start[i], packed, used, length[i]);
      }
      start[i] = used;
      used += length[i];
    }
    pool = packed;
  }
}
