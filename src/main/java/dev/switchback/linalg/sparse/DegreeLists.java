package dev.switchback.linalg.sparse;

/** Nodes in doubly linked lists by degree, from which one of least degree is taken. */
final class DegreeLists {
  private final int[] head;
  private final int[] next;
  private final int[] previous;
  private int least;

  DegreeLists(int n) {
    head = Adjacency.filled(n + 1, -1);
    next = new int[n];
    previous = new int[n];
  }

  void add(int node, int degree) {
    next[node] = head[degree];
    previous[node] = -1;
    if (head[degree] >= 0) {
      previous[head[degree]] = node;
    }
    head[degree] = node;
    least = Math.min(least, degree);
  }

  void remove(int node, int degree) {
    if (next[node] >= 0) {
      previous[next[node]] = previous[node];
    }
    if (previous[node] >= 0) {
      next[previous[node]] = next[node];
    } else {
      head[degree] = next[node];
    }
  }

  int removeLeast() {
    while (head[least] < 0) {
      least++;
    }
    int node = head[least];
    remove(node, least);
    return node;
  }
}
