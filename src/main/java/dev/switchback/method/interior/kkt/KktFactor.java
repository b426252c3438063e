package dev.switchback.method.interior.kkt;

import dev.switchback.linalg.sparse.SparseLdl;
import dev.switchback.linalg.sparse.SymbolicFactor;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.DenseBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * LDLᵀ of the regularised KKT matrix. The leading pivots are eliminated here, left-looking, and the
 * Schur complement that they leave goes to the supernodal factorisation.
 */
final class KktFactor implements AutoCloseable {
  /** A pivot below this share of the magnitudes summed into it is only rounding. */
  private static final double NOISE = 1e-15;

  /** Such a pivot is replaced by this share of them, which damps its unknown's step. */
  private static final double REPLACEMENT = 1e-8;

  private static final double LEAST_REPLACEMENT = 1e-7;

  private final KktMatrix matrix;
  private final Allowance allowance;
  private final LowerPattern pattern;
  private final List<DensePivots> dense = new ArrayList<>();
  private final SymbolicFactor symbolic;
  private final int leadingEntries;
  private final double[] values;
  private final double[] inverse;
  private final double[] work;
  private final double[] coreValues;
  private final byte[] coreSigns;
  private final double[] floors;
  private final double[] replacements;
  private final double[] coreVector;
  private @Nullable SparseLdl core;

  /** Analyses the matrix. The factor itself is not allocated before the first factorisation. */
  KktFactor(KktMatrix matrix, Allowance allowance) {
    this.matrix = matrix;
    this.allowance = allowance;
    int size = matrix.signs.length;
    int[] order = matrix.order();
    leadingEntries = matrix.entries.size();
    if (matrix.pivotBlocks.isEmpty()) {
      pattern = LowerPattern.whole(size, order, matrix.entries, allowance);
    } else {
      pattern = new LowerPattern(size, order, matrix.entries, allowance);
      for (DenseBlock block : matrix.pivotBlocks) {
        dense.add(new DensePivots(block, pattern, matrix.entries, allowance));
      }
      pattern.complete(matrix.entries, allowance);
    }
    int pivots = pattern.pivots;
    int first = pattern.start[pivots];
    int[] start = Arrays.stream(pattern.start, pivots, size + 1).map(p -> p - first).toArray();
    int[] index = new int[pattern.start[size] - first];
    Arrays.setAll(index, p -> pattern.index[first + p] - pivots);
    symbolic =
        allowance
            .patterns()
            .get(
                SymbolicFactor.class,
                () -> SymbolicFactor.of(size - pivots, start, index, allowance),
                start,
                index);
    values = new double[pattern.start[size]];
    inverse = new double[pivots];
    work = new double[size];
    coreValues = new double[index.length];
    coreSigns = new byte[size - pivots];
    for (int j = pivots; j < size; j++) {
      coreSigns[j - pivots] = matrix.signs[pattern.unknown[j]];
    }
    floors = new double[coreSigns.length];
    replacements = new double[coreSigns.length];
    coreVector = new double[coreSigns.length];
  }

  /** The operations of one factorisation that run on BLAS. */
  double denseFlops() {
    return symbolic.flops() + dense.stream().mapToDouble(DensePivots::flops).sum();
  }

  /** The entries that one solve reads. */
  double solveEntries() {
    return pattern.start[pattern.pivots]
        + symbolic.entries()
        + matrix.pivotBlocks.stream().mapToDouble(block -> block.matrix.entries() / 4.0).sum();
  }

  /** Factors the matrix's present entries with this diagonal, which includes the regularisation. */
  void factor(double[] diagonal, double regularisation) {
    if (core == null) {
      allowance.take(symbolic.heapBytes(), symbolic.offHeapBytes());
      core = new SparseLdl(symbolic, allowance);
    }
    Arrays.fill(values, 0);
    Arrays.fill(work, 0);
    for (int j = 0; j < diagonal.length; j++) {
      values[pattern.start[j]] = diagonal[pattern.unknown[j]];
    }
    assemble(0, leadingEntries);
    for (int j = 0; j < pattern.pivots; j++) {
      double mass = update(j);
      double sign = matrix.signs[pattern.unknown[j]];
      double pivot = values[pattern.start[j]];
      inverse[j] =
          1 / (sign * pivot >= floor(mass, regularisation) ? pivot : sign * replacement(mass));
    }
    dense.forEach(block -> block.write(values, inverse, matrix.entries.values(), allowance));
    assemble(leadingEntries, matrix.entries.size());
    for (int j = pattern.pivots; j < pattern.size; j++) {
      if (j % 64 == 0) {
        allowance.checkInterrupt();
      }
      double mass = update(j);
      floors[j - pattern.pivots] = floor(mass, regularisation);
      replacements[j - pattern.pivots] = replacement(mass);
    }
    System.arraycopy(values, pattern.start[pattern.pivots], coreValues, 0, coreValues.length);
    core.factor(coreValues, coreSigns, floors, replacements, allowance);
  }

  private static double floor(double mass, double regularisation) {
    return Math.max(NOISE * mass, regularisation / 10);
  }

  private static double replacement(double mass) {
    return Math.max(REPLACEMENT * mass, LEAST_REPLACEMENT);
  }

  private void assemble(int from, int to) {
    double[] entries = matrix.entries.values();
    int[] slots = pattern.slots;
    for (int k = from; k < to; k++) {
      values[slots[k]] += entries[k];
    }
  }

  /** Applies the earlier pivots to a column. Returns the magnitudes summed into its diagonal. */
  private double update(int j) {
    int[] index = pattern.index;
    int[] start = pattern.start;
    double mass = Math.abs(values[start[j]]);
    for (int r = pattern.rowStart[j]; r < pattern.rowStart[j + 1]; r++) {
      int entry = pattern.rowEntry[r];
      int owner = pattern.rowOwner[r];
      double multiple = values[entry] * inverse[owner];
      values[start[j]] -= multiple * values[entry];
      mass += Math.abs(multiple * values[entry]);
      for (int p = entry + 1; p < start[owner + 1]; p++) {
        work[index[p]] += multiple * values[p];
      }
    }
    if (pattern.rowStart[j] < pattern.rowStart[j + 1]) {
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        values[p] -= work[index[p]];
        work[index[p]] = 0;
      }
    }
    return mass;
  }

  /** Solves for the right side (first, second, 0), and writes the same two parts of the answer. */
  void solve(double[] first, double[] second, double[] x, double[] z) {
    int[] position = pattern.position;
    for (int j = 0; j < first.length; j++) {
      work[position[j]] = first[j];
    }
    for (int i = 0; i < second.length; i++) {
      work[position[first.length + i]] = second[i];
    }
    for (int v = first.length + second.length; v < work.length; v++) {
      work[position[v]] = 0;
    }
    forward();
    dense.forEach(block -> block.forward(work));
    System.arraycopy(work, pattern.pivots, coreVector, 0, coreVector.length);
    Objects.requireNonNull(core).solve(coreVector);
    System.arraycopy(coreVector, 0, work, pattern.pivots, coreVector.length);
    dense.forEach(block -> block.backward(work));
    backward();
    for (int j = 0; j < x.length; j++) {
      x[j] = work[position[j]];
    }
    for (int i = 0; i < z.length; i++) {
      z[i] = work[position[x.length + i]];
    }
  }

  private void forward() {
    int[] index = pattern.index;
    int[] start = pattern.start;
    for (int j = 0; j < inverse.length; j++) {
      double divided = work[j] * inverse[j];
      work[j] = divided;
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        work[index[p]] -= values[p] * divided;
      }
    }
  }

  private void backward() {
    int[] index = pattern.index;
    int[] start = pattern.start;
    for (int j = inverse.length - 1; j >= 0; j--) {
      double sum = 0;
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        sum += values[p] * work[index[p]];
      }
      work[j] -= inverse[j] * sum;
    }
  }

  @Override
  public void close() {
    if (core != null) {
      core.close();
    }
  }
}
