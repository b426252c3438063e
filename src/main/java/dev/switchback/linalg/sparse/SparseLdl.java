package dev.switchback.linalg.sparse;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.linalg.parallel.Shards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * LDLᵀ without pivoting, for positive definite and quasi-definite matrices. The simplicial columns
 * are factored left-looking in Java. The supernodes are then factored right-looking on BLAS, panel
 * by panel, on all idle cores. One thread at a time may use it.
 */
public final class SparseLdl implements AutoCloseable {
  /** Less work than this is not worth handing to another thread. */
  private static final double SHARD_FLOPS = 4e5;

  private static final int WORK_BETWEEN_CHECKS = 1 << 20;

  private final int n;
  private final int simplicial;
  private final int[] order;
  private final FactorPattern pattern;
  private final boolean byColumns;
  private final Pivots pivots;
  private final double[] lower;
  private final double[] work;
  private final Panel[] panels;

  /** The panel of each column from {@link #simplicial} on. */
  private final int[] panelOf;

  /** Where the rows of the current panel pass from one later panel to the next. */
  private final int[] cuts;

  private final NativeBuffer storage;
  private final NativeBuffer scaled;
  private final int assemblyShards;
  private boolean closed;

  public SparseLdl(SymbolicFactor symbolic) {
    this(symbolic, () -> false);
  }

  /** Lists the factor's rows, which takes long enough to need interrupting if it is huge. */
  public SparseLdl(SymbolicFactor symbolic, BooleanSupplier interrupted) {
    Supernodes supernodes = symbolic.supernodes();
    n = symbolic.size();
    simplicial = supernodes.simplicial();
    order = supernodes.tree().order();
    pattern = symbolic.rows(interrupted);
    byColumns = symbolic.pattern() == null && simplicial == 0;
    pivots = new Pivots(order);
    lower = new double[pattern.lowerRow.length];
    work = new double[n];
    panelOf = new int[n - simplicial];
    cuts = new int[n - simplicial + 1];
    assemblyShards = Shards.count((double) symbolic.panelEntries() + 4.0 * lower.length, 3e4);
    storage = NativeBufferPool.take(symbolic.panelEntries());
    scaled = NativeBufferPool.take(symbolic.largestPanel());
    panels = layOut(supernodes.runs());
  }

  private Panel[] layOut(List<Supernodes.Run> runs) {
    List<Panel> list = new ArrayList<>();
    long offset = 0;
    for (int s = 0; s < runs.size(); s++) {
      Supernodes.Run run = runs.get(s);
      int step = Panel.widthFor(run);
      for (int done = 0; done < run.width(); done += step) {
        int width = Math.min(step, run.width() - done);
        Panel panel = new Panel(pattern.supernodeRows[s], done, width, storage, offset);
        int first = panel.first - simplicial;
        Arrays.fill(panelOf, first, first + width, list.size());
        list.add(panel);
        offset += Panel.size(panel.height, width);
      }
    }
    return list.toArray(Panel[]::new);
  }

  /**
   * Factors the matrix. A pivot d with signs[j]·d &lt; floors[j] becomes signs[j]·replacements[j],
   * where j is its original index.
   *
   * @param values parallel to the pattern's row indices
   * @return how many pivots were replaced
   * @throws java.util.concurrent.CancellationException once interrupted
   */
  public int factor(
      double[] values,
      byte[] signs,
      double[] floors,
      double[] replacements,
      BooleanSupplier interrupted) {
    requireOpen();
    pivots.begin(signs, floors, replacements);
    factorSimplicial(values, interrupted);
    int shards = Math.min(assemblyShards, panels.length);
    Shards.run(shards, s -> assemble(s, shards, values, interrupted));
    for (Panel panel : panels) {
      eliminate(panel, interrupted);
    }
    return pivots.replaced();
  }

  private void factorSimplicial(double[] values, BooleanSupplier interrupted) {
    int[] start = pattern.lowerStart;
    int[] row = pattern.lowerRow;
    Arrays.fill(work, 0);
    long done = WORK_BETWEEN_CHECKS;
    for (int k = 0; k < simplicial; k++) {
      if (done >= WORK_BETWEEN_CHECKS) {
        done = 0;
        Shards.check(interrupted);
      }
      done += formColumn(k, values, work);
      double inverse = pivots.accept(k, work[k]);
      for (int p = start[k]; p < start[k + 1]; p++) {
        lower[p] = work[row[p]] * inverse;
        work[row[p]] = 0;
      }
    }
  }

  /** Puts column k, less the simplicial columns' updates, in a zero vector. Returns the work. */
  private long formColumn(int k, double[] values, double[] column) {
    FactorPattern at = pattern;
    for (int p = at.start[k]; p < at.start[k + 1]; p++) {
      column[at.row[p]] = values[at.source[p]];
    }
    int[] row = at.lowerRow;
    double[] entries = lower;
    long done = 8;
    for (int q = at.acrossStart[k]; q < at.acrossStart[k + 1]; q++) {
      int from = at.acrossPosition[q];
      int to = at.lowerStart[at.acrossColumn[q] + 1];
      double factor = entries[from] * pivots.diagonal[at.acrossColumn[q]];
      for (int p = from; p < to; p++) {
        column[row[p]] -= factor * entries[p];
      }
      done += to - from;
    }
    return done;
  }

  private void assemble(int shard, int shards, double[] values, BooleanSupplier interrupted) {
    double[] column = Blas.current().doubles(n);
    Arrays.fill(column, simplicial, n, 0);
    long done = 0;
    for (int s = shard; s < panels.length; s += shards) {
      Panel panel = panels[s];
      storage.clear(panel.offset, (long) panel.height * panel.width);
      for (int j = 0; j < panel.width; j++) {
        int k = panel.first + j;
        if (byColumns) {
          panel.values.put(j * panel.height + j, values, k * n + k, n - k);
        } else {
          done += formColumn(k, values, column);
          panel.takeColumn(j, column);
        }
        done += panel.height;
        if (done >= WORK_BETWEEN_CHECKS) {
          done = 0;
          Shards.check(interrupted);
        }
      }
    }
  }

  private void eliminate(Panel panel, BooleanSupplier interrupted) {
    Shards.check(interrupted);
    panel.factorSquare(pivots, scaled);
    int width = panel.width;
    int below = panel.height - width;
    if (below == 0) {
      return;
    }
    int shards = Shards.count(below, Math.max(64, SHARD_FLOPS / width / width));
    Shards.run(
        shards,
        s -> {
          int from = width + Shards.start(s, shards, below);
          panel.factorRows(from, width + Shards.start(s + 1, shards, below), pivots, scaled);
        });
    int targets = 0;
    int previous = -1;
    for (int i = width; i < panel.height; i++) {
      int target = panelOf[panel.row(i) - simplicial];
      if (target != previous) {
        cuts[targets++] = i;
        previous = target;
      }
    }
    cuts[targets] = panel.height;
    if ((width + 30.0) * below * below < 2 * SHARD_FLOPS) {
      for (int t = 0; t < targets; t++) {
        update(panel, t);
      }
    } else {
      Shards.run(
          targets,
          t -> {
            Shards.check(interrupted);
            update(panel, t);
          });
    }
  }

  private void update(Panel panel, int t) {
    panel.update(panels[panelOf[panel.row(cuts[t]) - simplicial]], cuts[t], cuts[t + 1], scaled);
  }

  /** x = (LDLᵀ)⁻¹x, for the last factorisation. */
  public void solve(double[] x) {
    requireOpen();
    double[] y = work;
    for (int k = 0; k < n; k++) {
      y[k] = x[order[k]];
    }
    forwardSimplicial(y);
    Blas blas = Blas.current();
    for (Panel panel : panels) {
      panel.forward(blas, y, scaled);
    }
    for (int k = 0; k < n; k++) {
      y[k] *= pivots.inverse[k];
    }
    for (int s = panels.length - 1; s >= 0; s--) {
      panels[s].backward(blas, y, scaled);
    }
    backwardSimplicial(y);
    for (int k = 0; k < n; k++) {
      x[order[k]] = y[k];
    }
  }

  private void forwardSimplicial(double[] y) {
    int[] start = pattern.lowerStart;
    int[] row = pattern.lowerRow;
    for (int k = 0; k < simplicial; k++) {
      double value = y[k];
      for (int p = start[k]; p < start[k + 1]; p++) {
        y[row[p]] -= lower[p] * value;
      }
    }
  }

  private void backwardSimplicial(double[] y) {
    int[] start = pattern.lowerStart;
    int[] row = pattern.lowerRow;
    for (int k = simplicial - 1; k >= 0; k--) {
      double value = y[k];
      for (int p = start[k]; p < start[k + 1]; p++) {
        value -= lower[p] * y[row[p]];
      }
      y[k] = value;
    }
  }

  /** The original index of the k-th pivot. */
  int eliminated(int k) {
    return order[k];
  }

  double pivot(int k) {
    return pivots.diagonal[k];
  }

  /** Visits the k-th column of L with its unit diagonal, by original row index. */
  void forEachEntry(int k, Matrix.EntryVisitor visitor) {
    visitor.visit(order[k], 1);
    if (k < simplicial) {
      for (int p = pattern.lowerStart[k]; p < pattern.lowerStart[k + 1]; p++) {
        visitor.visit(order[pattern.lowerRow[p]], lower[p]);
      }
    } else {
      Panel panel = panels[panelOf[k - simplicial]];
      int j = k - panel.first;
      for (int i = j + 1; i < panel.height; i++) {
        visitor.visit(order[panel.row(i)], panel.values.get(j * panel.height + i));
      }
    }
  }

  /** BLAS checks nothing, and freed memory would end the process. */
  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the factor is closed");
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      NativeBufferPool.give(storage);
      NativeBufferPool.give(scaled);
    }
  }
}
