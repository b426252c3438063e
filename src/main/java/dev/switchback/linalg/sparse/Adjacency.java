package dev.switchback.linalg.sparse;

import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** The graph of a symmetric pattern: node j's neighbours are node[start[j]..start[j + 1]). */
record Adjacency(int[] start, int[] node) {

  /** From the lower triangle by columns. The diagonal is left out. */
  static Adjacency of(int n, int[] columnStart, int[] index, BooleanSupplier interrupted) {
    int[] start = new int[n + 1];
    for (int j = 0; j < n; j++) {
      poll(j, interrupted);
      for (int p = columnStart[j]; p < columnStart[j + 1]; p++) {
        if (index[p] != j) {
          start[index[p] + 1]++;
          start[j + 1]++;
        }
      }
    }
    accumulate(start);
    int[] next = Arrays.copyOf(start, n);
    int[] node = new int[start[n]];
    for (int j = 0; j < n; j++) {
      poll(j, interrupted);
      for (int p = columnStart[j]; p < columnStart[j + 1]; p++) {
        if (index[p] != j) {
          node[next[index[p]]++] = j;
          node[next[j]++] = index[p];
        }
      }
    }
    return new Adjacency(start, node);
  }

  int size() {
    return start.length - 1;
  }

  int degree(int j) {
    return start[j + 1] - start[j];
  }

  /** A node with more neighbours is ordered last. */
  int denseDegree() {
    return (int) Math.max(16, 10 * Math.sqrt(size()));
  }

  /** Checks for an interruption at every 256th step of a loop. */
  static void poll(int step, BooleanSupplier interrupted) {
    if ((step & 255) == 0) {
      Shards.check(interrupted);
    }
  }

  /** Turns counts into running totals. */
  static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] = Math.addExact(counts[i], counts[i - 1]);
    }
  }

  static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int k = 0; k < permutation.length; k++) {
      inverse[permutation[k]] = k;
    }
    return inverse;
  }

  static int[] filled(int length, int value) {
    int[] array = new int[length];
    Arrays.fill(array, value);
    return array;
  }
}
