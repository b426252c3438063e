package dev.switchback.linalg.sparse;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.linalg.parallel.Shards;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * LDLᵀ without pivoting, for positive definite and quasi-definite matrices. The simplicial columns
 * are factored in Java, and then the supernodes on BLAS, panel by panel, on all idle cores. One
 * thread at a time may use it.
 */
public final class SparseLdl implements AutoCloseable {
  private static final int WORK_BETWEEN_CHECKS = 1 << 20;

  private final int n;
  private final int simplicial;
  private final int[] order;
  private final FactorPattern pattern;
  private final boolean byColumns;
  private final Pivots pivots;
  private final double[] lower;
  private final double[] work;
  private final NativeBuffer storage;
  private final PanelGraph panels;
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
    storage = NativeBufferPool.take(symbolic.panelEntries());
    panels = new PanelGraph(symbolic, pattern, storage);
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
    panels.factor(panel -> assemble(panel, values), pivots, interrupted);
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

  /** Fills a panel with the matrix's entries, less the simplicial columns' updates. */
  private void assemble(Panel panel, double[] values) {
    int height = panel.height;
    int[] places = panel.places(n);
    double[] column = Blas.current().doubles(height);
    for (int j = 0; j < panel.width; j++) {
      int k = panel.first + j;
      Arrays.fill(column, 0, height, 0);
      if (byColumns) {
        System.arraycopy(values, k * n + k, column, j, n - k);
      } else {
        formColumn(k, values, places, column);
      }
      panel.values.put(j * height, column, 0, height);
    }
  }

  /** Puts column k, less those updates, in a zero vector that holds each row at its place. */
  private void formColumn(int k, double[] values, int[] places, double[] column) {
    FactorPattern at = pattern;
    for (int p = at.start[k]; p < at.start[k + 1]; p++) {
      column[places[at.row[p]]] = values[at.source[p]];
    }
    int[] row = at.lowerRow;
    double[] entries = lower;
    for (int q = at.acrossStart[k]; q < at.acrossStart[k + 1]; q++) {
      int from = at.acrossPosition[q];
      int to = at.lowerStart[at.acrossColumn[q] + 1];
      double factor = entries[from] * pivots.diagonal[at.acrossColumn[q]];
      for (int p = from; p < to; p++) {
        column[places[row[p]]] -= factor * entries[p];
      }
    }
  }

  /** x = (LDLᵀ)⁻¹x, for the last factorisation. */
  public void solve(double[] x) {
    requireOpen();
    double[] y = work;
    for (int k = 0; k < n; k++) {
      y[k] = x[order[k]];
    }
    forwardSimplicial(y);
    panels.forward(y);
    for (int k = 0; k < n; k++) {
      y[k] *= pivots.inverse[k];
    }
    panels.backward(y);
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
      Panel panel = panels.panelOf(k);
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
    }
  }
}
