package dev.switchback.linalg.sparse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A small set of nodes that cuts a graph in two, by the multilevel method of Karypis and Kumar
 * (1998): coarsen, grow one side, and refine on the way back.
 */
final class Separator {
  /** The part of a node that is on neither side 0 nor side 1. */
  static final byte CUT = 2;

  private static final int COARSEST = 100;
  private static final int SEEDS = 6;

  /** The most that one side may weigh, as a share of the graph. */
  private static final double LARGEST_SIDE = 0.65;

  /** A pass ends after so many moves that gain nothing. */
  private static final int IDLE_MOVES = 150;

  private static final int MOST_PASSES = 12;

  final byte[] part;
  private final WeightedGraph graph;
  private final int[] sizes = new int[3];

  /** For a node of the cut, its weight less that of the neighbours that its move would pull in. */
  private final int[] gain;

  /** The pass's changes, as 4·node + its earlier part. */
  private final int[] log;

  private int logged;

  private Separator(WeightedGraph graph, byte[] part) {
    this.graph = graph;
    this.part = part;
    gain = new int[part.length];
    log = new int[2 * part.length];
    for (int v = 0; v < part.length; v++) {
      sizes[part[v]] += graph.weight()[v];
    }
    int side = sizes[0] < sizes[1] ? 0 : 1;
    for (int pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++, side = 1 - side) {
      idle = improve(side) ? 0 : idle + 1;
    }
  }

  static Separator of(WeightedGraph graph, SplittableRandom random) {
    int n = graph.size();
    int total = Arrays.stream(graph.weight()).sum();
    if (n > COARSEST) {
      int[] coarse = new int[n];
      WeightedGraph merged = graph.coarsened(coarse, 2 + 2 * total / COARSEST, random);
      if (merged.size() < 0.9 * n) {
        byte[] rough = of(merged, random).part;
        byte[] part = new byte[n];
        for (int v = 0; v < n; v++) {
          part[v] = rough[coarse[v]];
        }
        return new Separator(graph, part);
      }
    }
    return Stream.generate(() -> new Separator(graph, grown(graph, total, random.nextInt(n))))
        .limit(SEEDS)
        .min(Comparator.comparingDouble(Separator::cost))
        .orElseThrow();
  }

  /** Side 0 grows breadth first to two fifths of the weight, and its frontier is the cut. */
  private static byte[] grown(WeightedGraph graph, int total, int seed) {
    int n = graph.size();
    byte[] part = new byte[n];
    Arrays.fill(part, (byte) 1);
    int[] queue = new int[n];
    int tail = 0;
    for (int head = 0, weight = 0, next = seed; weight < 0.4 * total; head++) {
      while (head == tail) {
        if (part[next] == 1) {
          queue[tail++] = next;
        }
        next = (next + 1) % n;
      }
      int v = queue[head];
      part[v] = 0;
      weight += graph.weight()[v];
      for (int p = graph.start()[v]; p < graph.start()[v + 1]; p++) {
        if (part[graph.node()[p]] == 1) {
          part[graph.node()[p]] = CUT;
          queue[tail++] = graph.node()[p];
        }
      }
    }
    return part;
  }

  /** The cut's weight, with a mild charge for uneven sides. */
  private double cost() {
    return sizes[CUT]
        * (1 + 0.125 * Math.max(sizes[0], sizes[1]) / Math.max(1, Math.min(sizes[0], sizes[1])));
  }

  /** Moves nodes from the cut to one side, the best first, and keeps the best state on the way. */
  private boolean improve(int side) {
    LongHeap queue = new LongHeap();
    for (int v = 0; v < part.length; v++) {
      if (part[v] == CUT) {
        enqueue(v, side, queue);
      }
    }
    double most = LARGEST_SIDE * (sizes[0] + sizes[1] + sizes[CUT]);
    double best = cost();
    int kept = 0;
    logged = 0;
    for (int idle = 0; idle < IDLE_MOVES && !queue.isEmpty(); ) {
      long key = queue.remove();
      int v = (int) key;
      if (part[v] == CUT && key == key(v) && sizes[side] + graph.weight()[v] <= most) {
        move(v, side, queue);
        idle = cost() < best ? 0 : idle + 1;
        kept = idle == 0 ? logged : kept;
        best = Math.min(best, cost());
      }
    }
    while (logged > kept) {
      logged--;
      place(log[logged] / 4, log[logged] % 4);
    }
    return kept > 0;
  }

  private void move(int v, int side, LongHeap queue) {
    log[logged++] = 4 * v + CUT;
    place(v, side);
    for (int p = graph.start()[v]; p < graph.start()[v + 1]; p++) {
      int u = graph.node()[p];
      if (part[u] == 1 - side) {
        log[logged++] = 4 * u + part[u];
        place(u, CUT);
        enqueue(u, side, queue);
        for (int q = graph.start()[u]; q < graph.start()[u + 1]; q++) {
          int w = graph.node()[q];
          if (part[w] == CUT) {
            gain[w] += graph.weight()[u];
            queue.add(key(w));
          }
        }
      }
    }
  }

  private void enqueue(int v, int side, LongHeap queue) {
    int own = graph.weight()[v];
    for (int p = graph.start()[v]; p < graph.start()[v + 1]; p++) {
      own -= part[graph.node()[p]] == 1 - side ? graph.weight()[graph.node()[p]] : 0;
    }
    gain[v] = own;
    queue.add(key(v));
  }

  /** An entry of the queue is stale once its gain has changed. */
  private long key(int v) {
    return ((long) -gain[v] << 32) | v;
  }

  private void place(int v, int to) {
    sizes[part[v]] -= graph.weight()[v];
    sizes[to] += graph.weight()[v];
    part[v] = (byte) to;
  }
}
