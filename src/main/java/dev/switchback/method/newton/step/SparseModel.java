package dev.switchback.method.newton.step;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.sparse.SparseGram;
import dev.switchback.linalg.sparse.SymbolicFactor;
import dev.switchback.method.newton.objective.SparseRows;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The Hessian of sparse loss terms in a sparse factor, without a penalty. */
public final class SparseModel implements StructuredModel {
  private static final double MAX_ENTRIES = 1e8;

  private final SparseRows rows;
  private final Resources resources;
  private final double pairs;

  /** A bound on the entries of AᵀA's lower triangle, and a guess at them. */
  private final double mostEntries;

  private final double expectedEntries;
  private @Nullable Ordered ordered;
  private @Nullable RaisedFactor factor;
  private double[] diagonal = {};

  private record Ordered(SparseGram gram, SymbolicFactor symbolic) {}

  public SparseModel(SparseRows rows, Resources resources) {
    this.rows = rows;
    this.resources = resources;
    pairs = rows.pairs();
    mostEntries = Math.min(pairs, rows.dimension() * (rows.dimension() + 1.0) / 2);
    expectedEntries = rows.expectedGramEntries();
  }

  /** Until the ordering is known, the factor counts as a dense one with as many entries as AᵀA. */
  @Override
  public double seconds() {
    if (ordered != null) {
      return Machine.SPARSE_ENTRY * (pairs + 3.0 * ordered.symbolic.entries())
          + Machine.FLOP * ordered.symbolic.flops();
    }
    return mostEntries > MAX_ENTRIES
        ? Double.POSITIVE_INFINITY
        : Machine.SPARSE_ENTRY * (4 * pairs + 20.0 * rows.entries())
            + Machine.factor(Math.sqrt(2 * expectedEntries));
  }

  @Override
  public double stepSeconds() {
    return ordered == null ? 0 : 4 * Machine.SPARSE_ENTRY * (double) ordered.symbolic.entries();
  }

  /** Finds the pattern and the ordering, and allocates nothing of the factor's size. */
  @Override
  public void analyse() {
    if (ordered == null && mostEntries <= MAX_ENTRIES && resources.fits(patternBytes())) {
      SparseGram gram = new SparseGram(rows.matrix(), resources.interrupted());
      ordered = new Ordered(gram, gram.analyse(resources.interrupted()));
    }
  }

  private long patternBytes() {
    return 32 * (long) mostEntries + 56 * rows.entries();
  }

  @Override
  public boolean refresh() {
    analyse();
    if (ordered == null) {
      return false;
    }
    SparseGram gram = ordered.gram;
    SymbolicFactor symbolic = ordered.symbolic;
    if (factor == null) {
      if (!resources.fits(patternBytes() + symbolic.heapBytes())
          || !resources.fitsOffHeap(symbolic.offHeapBytes())) {
        return false;
      }
      factor = new RaisedFactor(symbolic, resources.interrupted());
    }
    double[] values = gram.values(rows.curvatures(), resources.interrupted());
    diagonal = new double[symbolic.size()];
    Arrays.setAll(diagonal, j -> values[gram.diagonal(j)]);
    factor.factor(symbolic.size(), values, gram::diagonal, resources.interrupted());
    return true;
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  @Override
  public Step minimise(double[] x, double[] gradient) {
    double[] direction = gradient.clone();
    Vectors.scale(-1, direction);
    Objects.requireNonNull(factor).solve(direction);
    return Step.along(x, gradient, direction);
  }

  @Override
  public void close() {
    if (factor != null) {
      factor.close();
    }
  }
}
