package dev.switchback.linalg.sparse;

import java.util.SplittableRandom;

/** A graph whose nodes and edges stand for several of a finer one. */
record WeightedGraph(int[] start, int[] node, int[] edgeWeight, int[] weight) {
  /** The subgraph on some nodes, with weights of 1. */
  static WeightedGraph induced(Adjacency graph, int[] nodes) {
    int[] place = Adjacency.filled(graph.size(), -1);
    int most = 0;
    for (int a = 0; a < nodes.length; a++) {
      place[nodes[a]] = a;
      most += graph.degree(nodes[a]);
    }
    int[] start = new int[nodes.length + 1];
    int[] node = new int[most];
    int used = 0;
    for (int a = 0; a < nodes.length; a++) {
      for (int p = graph.start()[nodes[a]]; p < graph.start()[nodes[a] + 1]; p++) {
        if (place[graph.node()[p]] >= 0) {
          node[used++] = place[graph.node()[p]];
        }
      }
      start[a + 1] = used;
    }
    return new WeightedGraph(
        start, node, Adjacency.filled(used, 1), Adjacency.filled(nodes.length, 1));
  }

  int size() {
    return weight.length;
  }

  /**
   * Merges each node, in random order, with its heaviest neighbour that is still alone.
   *
   * @param coarse receives each node's number in the new graph
   */
  WeightedGraph coarsened(int[] coarse, int heaviest, SplittableRandom random) {
    int n = size();
    int[] mate = matching(heaviest, random);
    int count = 0;
    for (int v = 0; v < n; v++) {
      coarse[v] = mate[v] < v ? coarse[mate[v]] : count++;
    }
    WeightedGraph merged =
        new WeightedGraph(new int[count + 1], new int[start[n]], new int[start[n]], new int[count]);
    int[] slot = Adjacency.filled(count, -1);
    for (int v = 0; v < n; v++) {
      if (mate[v] >= v) {
        merged.start[coarse[v] + 1] = merged.start[coarse[v]];
        merged.absorb(this, v, coarse, slot);
        if (mate[v] > v) {
          merged.absorb(this, mate[v], coarse, slot);
        }
      }
    }
    return merged;
  }

  private int[] matching(int heaviest, SplittableRandom random) {
    int n = size();
    int[] order = new int[n];
    for (int k = 0; k < n; k++) {
      int other = random.nextInt(k + 1);
      order[k] = order[other];
      order[other] = k;
    }
    int[] mate = Adjacency.filled(n, -1);
    for (int v : order) {
      if (mate[v] < 0) {
        int best = v;
        for (int p = start[v], most = 0; p < start[v + 1]; p++) {
          if (edgeWeight[p] > most
              && mate[node[p]] < 0
              && weight[v] + weight[node[p]] <= heaviest) {
            best = node[p];
            most = edgeWeight[p];
          }
        }
        mate[v] = best;
        mate[best] = v;
      }
    }
    return mate;
  }

  /** Adds a fine node to the last coarse one. */
  private void absorb(WeightedGraph fine, int v, int[] coarse, int[] slot) {
    int own = coarse[v];
    int used = start[own + 1];
    weight[own] += fine.weight[v];
    for (int p = fine.start[v]; p < fine.start[v + 1]; p++) {
      int other = coarse[fine.node[p]];
      if (other != own) {
        if (slot[other] < start[own]) {
          slot[other] = used;
          node[used++] = other;
        }
        edgeWeight[slot[other]] += fine.edgeWeight[p];
      }
    }
    start[own + 1] = used;
  }
}
