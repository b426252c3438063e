package dev.switchback.linalg.sparse;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The ordering and the shape of an LDLᵀ factor, found in memory proportional to the matrix. It is
 * immutable, and tells what a {@link SparseLdl} would cost.
 */
public final class SymbolicFactor {
  /** A pattern that fills this share of the triangle is not worth ordering. */
  private static final double MOSTLY_DENSE = 0.7;

  /** From this size on a full factor is one supernode, which may hold explicit zeros. */
  private static final int LEAST_DENSE = 32;

  private static final int KEPT_BYTES = 1 << 20;

  /** From so many operations for each arc on, a nested dissection saves more than it costs. */
  private static final double DISSECTED_FLOPS = 3000;

  /** A lower triangle by columns. */
  record Pattern(int[] start, int[] index) {}

  private final @Nullable Pattern pattern;
  private final Supernodes supernodes;
  private long simplicialEntries;
  private long panelEntries;
  private long panelRows;
  private long supernodeRows;
  private long entries;
  private double flops;
  private volatile @Nullable FactorPattern rows;

  private SymbolicFactor(@Nullable Pattern pattern, EliminationTree tree) {
    this.pattern = pattern;
    supernodes = Supernodes.of(tree);
    int[] count = supernodes.tree().count();
    for (int k = 0; k < count.length; k++) {
      entries += count[k];
      flops += (double) count[k] * count[k];
      simplicialEntries += k < supernodes.simplicial() ? count[k] - 1 : 0;
    }
    for (Supernodes.Run run : supernodes.runs()) {
      supernodeRows += run.height();
      int step = Panel.widthFor(run);
      for (int done = 0; done < run.width(); done += step) {
        long size = Panel.size(run.height() - done, Math.min(step, run.width() - done));
        panelEntries += size;
        panelRows += run.height() - done;
      }
    }
  }

  /**
   * Analyses a symmetric pattern. The arrays are kept, and must not change.
   *
   * @param start column j of the lower triangle is index[start[j]..start[j + 1])
   * @param index rows, in any order within a column and without repeats
   * @throws java.util.concurrent.CancellationException once interrupted
   */
  public static SymbolicFactor of(int n, int[] start, int[] index, BooleanSupplier interrupted) {
    Pattern pattern = new Pattern(start, index);
    if (n >= LEAST_DENSE && start[n] >= MOSTLY_DENSE * n * (n + 1.0) / 2) {
      return new SymbolicFactor(pattern, EliminationTree.dense(n));
    }
    Adjacency graph = Adjacency.of(n, start, index, interrupted);
    EliminationTree tree = ordered(graph, new int[n], interrupted);
    if (tree.flops() > DISSECTED_FLOPS * graph.node().length) {
      EliminationTree dissected =
          ordered(graph, Dissection.stages(graph, interrupted), interrupted);
      tree = dissected.flops() < tree.flops() ? dissected : tree;
    }
    return new SymbolicFactor(pattern, tree);
  }

  private static EliminationTree ordered(
      Adjacency graph, int[] stages, BooleanSupplier interrupted) {
    return EliminationTree.of(graph, MinimumDegree.order(graph, stages, interrupted), interrupted);
  }

  /** For a full matrix, whose entry (i, j) is values[j·n + i] for i ≥ j, as in a Gram product. */
  public static SymbolicFactor dense(int n) {
    return new SymbolicFactor(null, EliminationTree.dense(n));
  }

  public int size() {
    return supernodes.tree().order().length;
  }

  /** The non-zero entries of L, with its diagonal. */
  public long entries() {
    return entries;
  }

  /** The additions and multiplications of one factorisation: n³/3 for a full matrix. */
  public double flops() {
    return flops;
  }

  /** What a {@link SparseLdl} takes on the heap. */
  public long heapBytes() {
    long given = pattern == null ? 0 : pattern.start[size()];
    return 20 * simplicialEntries
        + 4 * supernodeRows
        + 12 * panelRows
        + 16 * given
        + 64L * size()
        + 400L * supernodes.runs().size();
  }

  /** What a {@link SparseLdl} takes outside the heap. */
  public long offHeapBytes() {
    return Double.BYTES * panelEntries;
  }

  /** Null for a full matrix. */
  @Nullable Pattern pattern() {
    return pattern;
  }

  /** The factor's rows. Those of a small factor are kept for the next one of this shape. */
  FactorPattern rows(BooleanSupplier interrupted) {
    FactorPattern known = rows;
    if (known == null) {
      known = new FactorPattern(this, interrupted);
      rows = heapBytes() <= KEPT_BYTES ? known : null;
    }
    return known;
  }

  Supernodes supernodes() {
    return supernodes;
  }

  long panelEntries() {
    return panelEntries;
  }
}
