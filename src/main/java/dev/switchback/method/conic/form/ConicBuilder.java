package dev.switchback.method.conic.form;

import dev.switchback.cone.TriangleCone;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Submatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.DenseBlock;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.conic.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Collects a conic program. Each row is an affine function of x that must lie in its cone. The
 * builder owns the matrices that are made on the way, until it is closed.
 */
final class ConicBuilder implements AutoCloseable {
  /** Below these sizes, or this share of non-zeros, BLAS gains nothing over a list of entries. */
  private static final int LEAST_DENSE_ENTRIES = 1000;

  private static final int LEAST_DENSE_SIDE = 4;
  private static final double LEAST_DENSE_SHARE = 0.2;

  /** If a smaller share of a dense matrix's columns is filled, only those stay dense. */
  private static final double MOST_FILLED = 0.8;

  private static final int SAMPLED_ROWS = 64;
  private static final double CANCELLED = 1e-13;

  final Allowance allowance;

  /** Whether the engine takes log-determinants as they are, and those that it was left. */
  final boolean takesBarriers;

  final Map<Integer, Double> barriers = new HashMap<>();

  /** Where bounds and smooth losses go, if the engine takes them as they are. */
  @Nullable SeparablePart separable;

  private final Triplets entries = new Triplets();
  private final Triplets couplings = new Triplets();
  private final List<DenseBlock> denseRows = new ArrayList<>();
  private final List<DenseBlock> denseQuadratics = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private final List<Runnable> releases = new ArrayList<>();
  private double[] costs = new double[0];
  private double[] diagonal = new double[0];
  private double[] constants = new double[0];
  private double offset;
  private int columns;
  private int rows;

  ConicBuilder(Allowance allowance, boolean takesBarriers) {
    this.takesBarriers = takesBarriers;
    this.allowance = allowance;
  }

  /** Returns the first of so many new free variables. */
  int addVariables(int count) {
    allowance.takeUnknowns(count);
    columns += count;
    costs = grown(costs, columns);
    diagonal = grown(diagonal, columns);
    return columns - count;
  }

  /** Returns the first of so many new variables of at least 0. */
  int addNonNegativeVariables(int count) {
    int first = addVariables(count);
    addBounds(IntStream.range(first, first + count).toArray(), 1, new double[count]);
    return first;
  }

  /**
   * sign·(x[columns_k] − bounds_k) ≥ 0. Returns the first of their rows, or −1 if they need none.
   */
  int addBounds(int[] columns, double sign, double[] bounds) {
    if (separable != null) {
      allowance.takeUnknowns(columns.length / 2);
      for (int k = 0; k < columns.length; k++) {
        separable.addBound(columns[k], sign, bounds[k]);
      }
      return -1;
    }
    int first = addLinearRows(columns.length, false);
    for (int k = 0; k < columns.length; k++) {
      add(first + k, columns[k], sign);
      addConstant(first + k, -sign * bounds[k]);
    }
    return first;
  }

  /** Returns the first of so many new rows that must be 0, or at least 0. */
  int addLinearRows(int count, boolean equality) {
    return addCones(count, equality ? Cone.ZERO : Cone.NON_NEGATIVE);
  }

  /** Returns the first row of so many new cones. */
  int addCones(int count, Cone cone) {
    long added = (long) count * cone.size();
    allowance.takeUnknowns(added);
    int first = rows;
    rows = Math.toIntExact(rows + added);
    constants = grown(constants, rows);
    Segment last = segments.isEmpty() ? null : segments.get(segments.size() - 1);
    if (last != null && last.cone().equals(cone)) {
      segments.set(segments.size() - 1, new Segment(last.from(), rows, cone));
    } else if (count > 0) {
      segments.add(new Segment(first, rows, cone));
    }
    return first;
  }

  private static double[] grown(double[] array, int length) {
    return length <= array.length
        ? array
        : Arrays.copyOf(array, Math.max(length, array.length + array.length / 2));
  }

  /** Adds coefficient·x_column to the row. */
  void add(int row, int column, double coefficient) {
    if (coefficient != 0) {
      entries.add(row, column, -coefficient);
    }
  }

  void addConstant(int row, double constant) {
    constants[row] += constant;
  }

  /** Adds factors[i]·⟨a_i, x[over]⟩ to rows[i], as a block on BLAS where that pays. */
  void addData(Matrix matrix, Selection over, int[] rows, double[] factors) {
    if (!worthDense(matrix)) {
      addEntries(matrix, over, rows, factors);
      return;
    }
    int[] filled = filledColumns(matrix);
    Matrix block = matrix;
    if (filled.length >= LEAST_DENSE_SIDE && filled.length < MOST_FILLED * matrix.columns()) {
      addOtherColumns(matrix, filled, over, rows, factors);
      allowance.takeDense((long) rows.length * filled.length);
      int[] all = IntStream.range(0, rows.length).toArray();
      block = Submatrix.of(matrix, all, filled, Vectors.filled(all.length, 1), false);
      onClose(block::close);
    }
    int[] places =
        block == matrix ? indices(over) : Arrays.stream(filled).map(over::index).toArray();
    double[] negated = factors.clone();
    Vectors.scale(-1, negated);
    denseRows.add(
        new DenseBlock(
            (DenseMatrix) block, rows, places, negated, Vectors.filled(places.length, 1)));
  }

  /** Those with several entries in a sample of rows, unlike a slack or a bound for each row. */
  private static int[] filledColumns(Matrix matrix) {
    int[] counts = new int[matrix.columns()];
    double[] row = new double[counts.length];
    int stride = Math.max(1, matrix.rows() / SAMPLED_ROWS);
    for (int i = 0; i < matrix.rows(); i += stride) {
      matrix.copyRow(i, row);
      countEntries(row, counts);
    }
    return IntStream.range(0, counts.length).filter(j -> counts[j] > 2).toArray();
  }

  private static void countEntries(double[] row, int[] counts) {
    for (int j = 0; j < row.length; j++) {
      counts[j] += row[j] != 0 ? 1 : 0;
    }
  }

  private void addOtherColumns(
      Matrix matrix, int[] filled, Selection over, int[] rows, double[] factors) {
    double[] row = new double[matrix.columns()];
    for (int i = 0; i < rows.length; i++) {
      matrix.copyRow(i, row);
      for (int j : filled) {
        row[j] = 0;
      }
      int before = entries.size();
      for (int j = 0; j < row.length; j++) {
        add(rows[i], over.index(j), factors[i] * row[j]);
      }
      allowance.takeEntries(entries.size() - before);
    }
  }

  /** The same, entry by entry. */
  void addEntries(Matrix matrix, Selection over, int[] rows, double[] factors) {
    allowance.takeEntries(nonZeros(matrix));
    entries.expect(nonZeros(matrix));
    for (int i = 0; i < rows.length; i++) {
      addRow(matrix, i, over, rows[i], factors[i]);
    }
  }

  /** Adds factor·⟨a_i, x[over]⟩ to the row. */
  void addRow(Matrix matrix, int i, Selection over, int row, double factor) {
    matrix.forEachEntry(i, (j, value) -> add(row, over.index(j), factor * value));
  }

  static boolean worthDense(Matrix matrix) {
    return matrix instanceof DenseMatrix
        && matrix.entries() >= LEAST_DENSE_ENTRIES
        && Math.min(matrix.rows(), matrix.columns()) >= LEAST_DENSE_SIDE
        && nonZeros(matrix) >= LEAST_DENSE_SHARE * matrix.entries();
  }

  /** Exact for a sparse matrix, and from a sample of rows for a dense one. */
  private static long nonZeros(Matrix matrix) {
    if (!(matrix instanceof DenseMatrix)) {
      return matrix.entries();
    }
    int stride = 1 + matrix.rows() / SAMPLED_ROWS;
    long[] count = new long[1];
    for (int i = 0; i < matrix.rows(); i += stride) {
      matrix.forEachEntry(i, (j, value) -> count[0]++);
    }
    return count[0] * stride;
  }

  void addCost(int column, double coefficient) {
    // What is left of costs that cancel is rounding, and would mislead the scaling.
    double sum = costs[column] + coefficient;
    costs[column] = Math.abs(sum) <= CANCELLED * Math.abs(coefficient) ? 0 : sum;
  }

  void addOffset(double constant) {
    offset += constant;
  }

  /** Adds factor·x_column² to the objective. */
  void addSquare(int column, double factor) {
    diagonal[column] += 2 * factor;
  }

  /** Adds ½·weight·x[over]ᵀP·x[over] to the objective. */
  void addQuadratic(Matrix matrix, Selection over, double weight) {
    if (worthDense(matrix)) {
      int[] at = indices(over);
      double[] roots = Vectors.filled(at.length, Math.sqrt(weight));
      denseQuadratics.add(new DenseBlock((DenseMatrix) matrix, at, at, roots, roots.clone()));
      return;
    }
    allowance.takeEntries(nonZeros(matrix) / 2);
    for (int i = 0; i < matrix.rows(); i++) {
      int own = over.index(i);
      matrix.forEachEntry(
          i,
          (j, value) -> {
            if (over.index(j) == own) {
              diagonal[own] += weight * value;
            } else if (over.index(j) < own) {
              couplings.add(own, over.index(j), weight * value);
            }
          });
    }
  }

  private static int[] indices(Selection over) {
    return IntStream.range(0, over.size()).map(over::index).toArray();
  }

  /** The chosen rows: the matrix itself if they are all, and otherwise a copy. */
  Matrix select(Matrix matrix, int[] chosen) {
    if (chosen.length == matrix.rows()) {
      return matrix;
    }
    allowance.takeDense(
        matrix instanceof DenseMatrix ? (long) chosen.length * matrix.columns() : 0);
    Matrix copy = matrix.select(chosen);
    onClose(copy::close);
    return copy;
  }

  void onClose(Runnable release) {
    releases.add(release);
  }

  ConicProgram build() {
    // A variable for each row would hide a matrix's coefficients from its Schur complement.
    if (segments.stream().noneMatch(segment -> segment.cone() instanceof TriangleCone)) {
      DataRows.lift(this, entries, rows, columns);
    }
    return new ConicProgram(
        Arrays.copyOf(costs, columns),
        offset,
        Arrays.copyOf(diagonal, columns),
        couplings,
        denseQuadratics,
        Arrays.copyOf(constants, rows),
        entries,
        denseRows,
        segments);
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
