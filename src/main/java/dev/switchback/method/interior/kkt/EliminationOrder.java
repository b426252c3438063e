package dev.switchback.method.interior.kkt;

import dev.switchback.linalg.sparse.PatternMemo;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.Triplets;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Chooses the unknowns that are eliminated ahead of the sparse factorisation: bounds, each row's
 * local variables, and the short rows or columns that normal equations would eliminate. Each round
 * takes an independent set of least degree. A pivot must hold more than the regularisation, which a
 * general ordering cannot know.
 */
final class EliminationOrder {
  /** What may be done with an unknown. */
  enum Role {
    /** Its diagonal entry is more than the regularisation. */
    STRONG,
    /** It becomes strong once a neighbour is eliminated. */
    WEAK,
    /** It stays for the sparse factorisation. */
    KEPT,
    /** It is eliminated later with a dense block, so no two of these may become neighbours. */
    DENSE_PIVOT
  }

  /** An elimination of this degree is always cheap. */
  private static final int SMALL_DEGREE = 6;

  private static final int LARGEST_DEGREE = 200;
  private static final int MOST_ROUNDS = 16;

  /** A round that takes under this share of the open unknowns is the last. */
  private static final double LEAST_SHARE = 0.02;

  private final Role[] roles;
  private final int[] degree;
  private final int[] firstDegree;
  private final int[] start;
  private final int[] marks;

  /** The last round that took the unknown, or a neighbour of it. */
  private final int[] takenIn;

  private final int[] touchedIn;
  private final int[] order;
  private int[] pool;
  private int used;
  private int mark;
  private int taken;

  /** The hidden degrees count neighbours through dense blocks, which are not among the entries. */
  private EliminationOrder(Triplets entries, Role[] given, int[] hiddenDegree) {
    int n = given.length;
    roles = given.clone();
    degree = hiddenDegree.clone();
    for (int k = 0; k < entries.size(); k++) {
      degree[entries.rows()[k]]++;
      degree[entries.columns()[k]]++;
    }
    firstDegree = degree.clone();
    start = new int[n];
    for (int v = 0; v < n; v++) {
      roles[v] = open(v) && degree[v] > LARGEST_DEGREE ? Role.KEPT : roles[v];
      start[v] = used;
      used += open(v) ? degree[v] : 0;
    }
    pool = new int[2 * used + 2 * LARGEST_DEGREE];
    int[] next = start.clone();
    for (int k = 0; k < entries.size(); k++) {
      link(entries.rows()[k], entries.columns()[k], next);
      link(entries.columns()[k], entries.rows()[k], next);
    }
    marks = new int[n];
    takenIn = new int[n];
    touchedIn = new int[n];
    order = new int[n];
  }

  private void link(int v, int neighbour, int[] next) {
    if (open(v)) {
      pool[next[v]++] = neighbour;
    }
  }

  private boolean open(int v) {
    return roles[v] == Role.STRONG || roles[v] == Role.WEAK;
  }

  /** The unknowns to eliminate, in order. */
  static int[] of(Triplets entries, Role[] roles, int[] hiddenDegree, Allowance allowance) {
    Supplier<int[]> find = () -> new EliminationOrder(entries, roles, hiddenDegree).find(allowance);
    if (!PatternMemo.keeps(2L * (entries.size() + roles.length))) {
      return find.get();
    }
    return allowance
        .patterns()
        .get(
            int[].class,
            find,
            Arrays.copyOf(entries.rows(), entries.size()),
            Arrays.copyOf(entries.columns(), entries.size()),
            Arrays.stream(roles).mapToInt(Role::ordinal).toArray(),
            hiddenDegree.clone());
  }

  private int[] find(Allowance allowance) {
    int[] candidates = IntStream.range(0, roles.length).toArray();
    for (int round = 1; round <= MOST_ROUNDS; round++) {
      allowance.checkInterrupt();
      candidates = byDegree(candidates);
      int before = taken;
      for (int v : candidates) {
        if (touchedIn[v] != round && eligible(v, round)) {
          take(v, round);
        }
      }
      if (taken - before <= LEAST_SHARE * candidates.length) {
        break;
      }
      for (int v : candidates) {
        if (touchedIn[v] == round) {
          absorb(v, round);
        }
      }
    }
    return Arrays.copyOf(order, taken);
  }

  /** Those that are still open, by a counting sort. */
  private int[] byDegree(int[] unknowns) {
    int[] next = new int[LARGEST_DEGREE + 2];
    for (int v : unknowns) {
      if (open(v)) {
        next[degree[v] + 1]++;
      }
    }
    for (int d = 0; d <= LARGEST_DEGREE; d++) {
      next[d + 1] += next[d];
    }
    int[] sorted = new int[next[LARGEST_DEGREE + 1]];
    for (int v : unknowns) {
      if (open(v)) {
        sorted[next[degree[v]]++] = v;
      }
    }
    return sorted;
  }

  private boolean eligible(int v, int round) {
    // A tiny pivot with one neighbour only adds to a diagonal entry, which loses nothing.
    if ((roles[v] == Role.WEAK && degree[v] > 1)
        || degree[v] > Math.max(SMALL_DEGREE, firstDegree[v])) {
      return false;
    }
    long neighbourDegrees = 0;
    int densePivots = 0;
    for (int p = start[v]; p < start[v] + degree[v]; p++) {
      int u = pool[p];
      if (touchedIn[u] == round && open(u) && degree[u] < degree[v]) {
        return false;
      }
      neighbourDegrees += degree[u];
      densePivots += roles[u] == Role.DENSE_PIVOT ? 1 : 0;
    }
    return densePivots <= 1
        && (degree[v] <= SMALL_DEGREE || (long) degree[v] * degree[v] <= neighbourDegrees);
  }

  private void take(int v, int round) {
    order[taken++] = v;
    takenIn[v] = round;
    roles[v] = Role.KEPT;
    for (int p = start[v]; p < start[v] + degree[v]; p++) {
      touchedIn[pool[p]] = round;
    }
  }

  /** Replaces the neighbours that were just eliminated by theirs. */
  private void absorb(int v, int round) {
    if (used + 2 * LARGEST_DEGREE > pool.length) {
      pool = Arrays.copyOf(pool, 2 * pool.length);
    }
    marks[v] = ++mark;
    int end = used;
    for (int p = start[v]; p < start[v] + degree[v] && end - used <= LARGEST_DEGREE; p++) {
      int u = pool[p];
      end = takenIn[u] == round ? append(start[u], degree[u], end) : append(p, 1, end);
    }
    start[v] = used;
    degree[v] = end - used;
    roles[v] = degree[v] > LARGEST_DEGREE ? Role.KEPT : Role.STRONG;
    used = open(v) ? end : used;
  }

  private int append(int from, int count, int end) {
    int next = end;
    for (int p = from; p < from + count; p++) {
      if (marks[pool[p]] != mark) {
        marks[pool[p]] = mark;
        pool[next++] = pool[p];
      }
    }
    return next;
  }
}
