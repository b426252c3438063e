package dev.switchback.method.newton.dual;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Separable;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SeparableSum;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The negated dual of minimising a separable f subject to lower ≤ Ax ≤ upper: f*(−Aᵀy) + Σ
 * max(lower_i·y_i, upper_i·y_i). A simplex's sum is one more row.
 */
public final class DualProgram implements AutoCloseable {
  /** With fewer variables, or fewer for each row, the conic method costs about as little. */
  private static final int LEAST_VARIABLES = 200;

  private static final int VARIABLES_A_ROW = 4;
  private static final int MOST_ROWS = 1000;

  private final Program program;
  private final SeparableSum primal;
  private final List<LinearConstraint> blocks = new ArrayList<>();
  private final double[] lower;
  private final double[] upper;
  private @Nullable Matrix transposed;

  private DualProgram(Program program, SeparableSum primal) {
    this.program = program;
    this.primal = primal;
    program.constraints().forEach(each -> blocks.add((LinearConstraint) each));
    if (program.domain() instanceof Simplex simplex) {
      int n = program.dimension();
      double[] total = {simplex.total()};
      Matrix ones =
          SparseMatrix.ofRows(
              n, new int[] {0, n}, IntStream.range(0, n).toArray(), Vectors.filled(n, 1));
      blocks.add(new LinearConstraint("", ones, Selection.all(n), total, total));
    }
    lower = blocks.stream().flatMapToDouble(each -> Arrays.stream(each.atLeast())).toArray();
    upper = blocks.stream().flatMapToDouble(each -> Arrays.stream(each.atMost())).toArray();
  }

  /** Null if the program does not suit. It reads no constraint's matrix. */
  public static @Nullable DualProgram of(Program program) {
    int n = program.dimension();
    long rows = (long) program.rows() + (program.domain() instanceof Simplex ? 1 : 0);
    if (n < LEAST_VARIABLES
        || rows == 0
        || rows > Math.min(MOST_ROWS, n / VARIABLES_A_ROW)
        || !(program.domain() instanceof Box || program.domain() instanceof Simplex)
        || !program.constraints().stream().allMatch(LinearConstraint.class::isInstance)) {
      return null;
    }
    SeparableSum primal =
        SeparableSum.of(Piece.of(program.objective(), n), Separable.bounds(program.domain()));
    return primal == null ? null : new DualProgram(program, primal);
  }

  public int dimension() {
    return lower.length;
  }

  /** The entries of A. */
  public long entries() {
    return blocks.stream().mapToLong(block -> block.matrix().entries()).sum();
  }

  /** Whether the copy of A is dense. */
  public boolean dense() {
    return 4 * entries() > (long) dimension() * program.dimension();
  }

  /** Aᵀ, which is copied on first use. */
  private Matrix transposed() {
    transposed =
        transposed == null
            ? StackedRows.transposed(blocks, program.dimension(), dense())
            : transposed;
    return transposed;
  }

  /** All but {@link #penalty}. */
  public SmoothSum smooth() {
    double[] slopes = new double[dimension()];
    Arrays.setAll(slopes, this::slope);
    return SmoothSum.conjugate(primal, transposed(), slopes);
  }

  /** A finite bound of the row, or 0. */
  private double slope(int row) {
    return Double.isFinite(upper[row]) ? upper[row] : Double.isFinite(lower[row]) ? lower[row] : 0;
  }

  /** The sign of the multiplier of a row with one bound, and the kink of one with two. */
  public Penalty penalty() {
    Penalty penalty = Penalty.none(dimension());
    for (int i = 0; i < lower.length; i++) {
      penalty.lower()[i] = Double.isFinite(lower[i]) ? Double.NEGATIVE_INFINITY : 0;
      penalty.upper()[i] = Double.isFinite(upper[i]) ? Double.POSITIVE_INFINITY : 0;
      penalty.left()[i] = Double.isFinite(lower[i]) ? lower[i] - slope(i) : 0;
    }
    return penalty;
  }

  /**
   * Multipliers on the budgets, which are the rows with no negative entry and a positive upper
   * bound. They give every variable in a budget a positive price, as a logarithm needs.
   */
  public double[] budgets() {
    double[] y = new double[dimension()];
    Arrays.setAll(y, i -> upper[i] > 0 ? 1 / upper[i] : 0);
    for (int j = 0; j < program.dimension(); j++) {
      transposed().forEachEntry(j, (i, value) -> y[i] = value < 0 ? 0 : y[i]);
    }
    return y;
  }

  /** The program's multipliers for the dual point y. */
  public Multipliers multipliers(double[] x, double[] y) {
    double[] prices = new double[x.length];
    DenseKernels.multiply(transposed(), y, prices);
    List<Multipliers.Dual> duals = new ArrayList<>();
    int first = 0;
    for (Constraint constraint : program.constraints()) {
      duals.add(
          new Multipliers.Dual(Arrays.copyOfRange(y, first, first + constraint.rows()), List.of()));
      first += constraint.rows();
    }
    return new Multipliers(x, 1, primal.duals(prices), duals);
  }

  @Override
  public void close() {
    if (transposed != null) {
      transposed.close();
    }
  }
}
