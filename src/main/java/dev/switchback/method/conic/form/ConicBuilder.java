package dev.switchback.method.conic.form;

import dev.switchback.cone.TriangleCone;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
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

/**
 * Collects a conic program. Each row is an affine function of x that must lie in its cone. The
 * builder owns the matrices that are made on the way, until it is closed.
 */
final class ConicBuilder implements AutoCloseable {
  /** Below these sizes, or this share of non-zeros, BLAS gains nothing over a list of entries. */
  private static final int LEAST_DENSE_ENTRIES = 1000;

  private static final int LEAST_DENSE_SIDE = 4;
  private static final double LEAST_DENSE_SHARE = 0.2;
  private static final int SAMPLED_ROWS = 64;
  private static final double CANCELLED = 1e-13;

  final Allowance allowance;

  /** Whether the engine takes log-determinants as they are, and those that it was left. */
  final boolean takesBarriers;

  final Map<Integer, Double> barriers = new HashMap<>();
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
    int row = addLinearRows(count, false);
    for (int k = 0; k < count; k++) {
      add(row + k, first + k, 1);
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
    if (worthDense(matrix)) {
      double[] negated = factors.clone();
      Vectors.scale(-1, negated);
      double[] ones = Vectors.filled(over.size(), 1);
      denseRows.add(new DenseBlock((DenseMatrix) matrix, rows, indices(over), negated, ones));
    } else {
      addEntries(matrix, over, rows, factors);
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
