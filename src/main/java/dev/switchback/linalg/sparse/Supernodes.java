package dev.switchback.linalg.sparse;

import java.util.ArrayList;
import java.util.List;

/**
 * Splits a factor's columns in two. The first {@code simplicial} ones are too short or too unlike
 * their neighbours for BLAS to pay. The others form relaxed supernodes: runs of columns that are
 * stored as one dense block, at the price of some explicit zeros.
 */
record Supernodes(EliminationTree tree, int simplicial, List<Run> runs) {
  /** Shorter columns join a supernode only above a longer one. */
  private static final int LEAST_COUNT = 16;

  /** A supernode of less width × height², or of fewer columns, is faster in plain loops. */
  private static final double LEAST_WORK = 16_000;

  private static final int LEAST_WIDTH = 4;
  private static final int MAX_SIBLINGS = 128;

  /** The columns first ≤ k &lt; end, with at most {@code below} rows under their square block. */
  record Run(int first, int end, int below) {
    int width() {
      return end - first;
    }

    int height() {
      return width() + below;
    }

    double entries() {
      return width() * (below + (width() + 1) / 2.0);
    }
  }

  static Supernodes of(EliminationTree given) {
    int n = given.order().length;
    boolean[] tall = new boolean[n];
    boolean any = false;
    for (int k = 0; k < n; k++) {
      tall[k] = given.count()[k] >= LEAST_COUNT;
      any |= tall[k];
    }
    if (!any) {
      return new Supernodes(given, n, List.of());
    }
    EliminationTree sorted = given.postordered();
    for (int k = 0; k < n; k++) {
      tall[k] = sorted.count()[k] >= LEAST_COUNT;
    }
    EliminationTree tree = sorted.permuted(sorted.markedLast(tall));
    List<Run> candidates = amalgamate(tree, n - marked(tall, 0, n));
    boolean[] blocked = new boolean[n];
    for (Run run : candidates) {
      double work = (double) run.width() * run.height() * run.height();
      for (int k = run.first; k < run.end; k++) {
        blocked[k] = run.width() >= LEAST_WIDTH && work >= LEAST_WORK;
      }
    }
    int[] sequence = tree.markedLast(blocked);
    int simplicial = n - marked(blocked, 0, n);
    List<Run> runs = new ArrayList<>();
    int first = simplicial;
    for (Run run : candidates) {
      int width = marked(blocked, run.first, run.end);
      if (width > 0) {
        runs.add(new Run(first, first + width, run.below));
        first += width;
      }
    }
    return new Supernodes(tree.permuted(sequence), simplicial, runs);
  }

  private static int marked(boolean[] marks, int from, int to) {
    int count = 0;
    for (int k = from; k < to; k++) {
      count += marks[k] ? 1 : 0;
    }
    return count;
  }

  /** Merges each exact supernode into the run before it, if it is that one's parent or sibling. */
  private static List<Run> amalgamate(EliminationTree tree, int from) {
    int[] parent = tree.parent();
    int[] count = tree.count();
    List<Run> runs = new ArrayList<>();
    double nonzeros = 0;
    int first = from;
    while (first < parent.length) {
      int end = first + 1;
      while (parent[end - 1] == end && count[end - 1] == count[end] + 1) {
        end++;
      }
      Run exact = new Run(first, end, count[end - 1] - 1);
      int up = runs.isEmpty() ? -1 : parent[first - 1];
      Run merged = exact;
      if (up >= 0) {
        int begin = runs.get(runs.size() - 1).first;
        if (up < end) {
          merged = new Run(begin, end, exact.below);
        } else if (up == parent[end - 1] && end - begin <= MAX_SIBLINGS) {
          merged = new Run(begin, end, count[up]);
        }
      }
      nonzeros += exact.entries();
      if (merged.first < first && nonzeros >= leastDensity(merged.width()) * merged.entries()) {
        runs.set(runs.size() - 1, merged);
      } else {
        runs.add(exact);
        nonzeros = exact.entries();
      }
      first = end;
    }
    return runs;
  }

  private static double leastDensity(int width) {
    return width <= 8 ? 0.4 : width <= 32 ? 0.6 : width <= 64 ? 0.75 : 0.9;
  }
}
