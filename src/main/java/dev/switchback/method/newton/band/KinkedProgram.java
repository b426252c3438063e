package dev.switchback.method.newton.band;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.newton.objective.RowHessian;
import dev.switchback.method.newton.objective.SplitObjective;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A program as blocks of kinked rows, smooth terms and a penalty. Each maximum or CVaR adds a
 * threshold after the variables.
 *
 * @param blocks those of the objective's pieces, then one for each constraint, then any of the
 *     domain
 * @param thresholdCosts a gradient in all variables, which holds the weights of those pieces
 */
public record KinkedProgram(
    Program program,
    SplitObjective split,
    List<KinkedRows> blocks,
    double[] thresholdCosts,
    boolean canHoldVariables) {
  /** The factorisations of a conic run. */
  private static final int CONIC_STEPS = 12;

  /** Each of its steps has so many products with the data, and four unknowns for each row. */
  private static final int PRODUCTS = 10;

  private static final double ROW = 4 * Machine.UNKNOWN;

  /** Steps on all rows in a typical search, and then some for each root of a variable. */
  private static final double SEARCH_STEPS = 12;

  /** Null unless the program has kinked losses over data, and all else in it can be rounded off. */
  public static @Nullable KinkedProgram of(Program program) {
    SplitObjective split = new SplitObjective(program, true);
    List<Piece> kinked = split.kinkedPieces();
    if (split.penalty() == null
        || kinked.stream()
            .noneMatch(piece -> SplitObjective.isOverData((Shape.Losses) piece.shape()))) {
      return null;
    }
    int n = program.dimension();
    int total =
        n
            + (int)
                kinked.stream()
                    .filter(piece -> !((Shape.Losses) piece.shape()).reduction().additive())
                    .count();
    double[] costs = new double[total];
    List<KinkedRows> blocks = new ArrayList<>();
    int threshold = n;
    for (Piece piece : kinked) {
      Shape.Losses shape = (Shape.Losses) piece.shape();
      if (shape.reduction().additive()) {
        blocks.add(new KinkedRows.OfLosses(piece, 1, -1, total));
        continue;
      }
      KinkedLoss loss = (KinkedLoss) shape.loss();
      blocks.add(new KinkedRows.OfLosses(piece, loss.right(), threshold, total));
      if (!loss.smooth()) {
        blocks.add(new KinkedRows.OfLosses(piece, loss.left(), threshold, total));
      }
      costs[threshold++] = piece.weight();
    }
    program
        .constraints()
        .forEach(each -> blocks.add(new KinkedRows.OfConstraint((LinearConstraint) each, total)));
    if (program.domain() instanceof Simplex simplex) {
      double[] sum = {simplex.total()};
      Matrix ones =
          SparseMatrix.ofRows(
              n, new int[] {0, n}, IntStream.range(0, n).toArray(), Vectors.filled(n, 1));
      blocks.add(
          new KinkedRows.OfConstraint(
              new LinearConstraint("", ones, Selection.all(n), sum, sum), total));
    }
    boolean separate =
        split.smoothPieces().stream()
            .map(Piece::shape)
            .allMatch(
                shape ->
                    shape instanceof Shape.Linear
                        || (shape instanceof Shape.Losses losses && losses.reduction().additive()));
    return new KinkedProgram(program, split, blocks, costs, separate && !split.penalty().isZero());
  }

  /**
   * The estimated seconds of the conic method on so many rows of each block, and so many variables.
   */
  double conicSeconds(double[] rows, double variables) {
    double share = variables / program.dimension();
    double step = ROW * variables;
    double dense = 0;
    for (int b = 0; b < rows.length; b++) {
      Matrix matrix = blocks.get(b).matrix;
      double length = share * (double) matrix.entries() / Math.max(1, matrix.rows());
      boolean isDense = matrix instanceof DenseMatrix;
      double entry =
          isDense
              ? PRODUCTS * Machine.DENSE_ENTRY + Machine.FLOP * Math.min(length, rows[b])
              : Machine.SPARSE_ENTRY * (PRODUCTS + length / 2);
      step += rows[b] * (ROW + length * entry);
      dense = isDense ? Math.max(dense, Math.min(length, rows[b])) : dense;
    }
    for (Piece piece : split.smoothPieces()) {
      if (piece.shape() instanceof Shape.Losses losses && !SplitObjective.isAffine(piece)) {
        step += ROW * losses.rows().count() + RowHessian.seconds(losses.rows().matrix(), share);
      }
    }
    return Machine.SET_UP + CONIC_STEPS * (step + Machine.factor(dense));
  }

  /** The point after one projection on each violated row, which gives its residuals a scale. */
  double[] nearlyFeasible(double[] start) {
    double[] x = start.clone();
    for (KinkedRows block : blocks) {
      for (int i = 0;
          i < block.matrix.rows()
              && block instanceof KinkedRows.OfConstraint own
              && own.rows.rows() < x.length;
          i++) {
        double value = block.matrix.rowDot(i, block.over.gather(x));
        double move = Math.max(own.rows.lower(i), Math.min(own.rows.upper(i), value)) - value;
        double[] squares = {0};
        block.matrix.forEachEntry(i, (j, entry) -> squares[0] += entry * entry);
        block.matrix.forEachEntry(
            i,
            (j, entry) -> x[block.over.index(j)] += squares[0] > 0 ? move * entry / squares[0] : 0);
      }
    }
    return x;
  }

  double passSeconds() {
    return blocks.stream().mapToDouble(block -> Machine.pass(block.matrix)).sum();
  }

  /** The estimated seconds of the conic method on the whole program. */
  public double wholeSeconds() {
    return 1.4
        * conicSeconds(
            blocks.stream().mapToDouble(block -> block.matrix.rows()).toArray(),
            program.dimension());
  }

  /** The estimated seconds of a run on {@link BandSets}. */
  public double reducedSeconds() {
    int n = program.dimension();
    double[] kept = new double[blocks.size()];
    double rows = blocks.stream().mapToDouble(block -> block.matrix.rows()).sum();
    double variables = canHoldVariables ? Math.min(n, 30 + Math.min(n, rows) / 2) : n;
    double seconds = 0;
    for (int b = 0; b < kept.length; b++) {
      KinkedRows block = blocks.get(b);
      int m = block.matrix.rows();
      kept[b] =
          Math.min(m, 50 + 1.6 * Math.min(block.matrix.columns(), Math.min(variables, m / 2.0)));
      double searched =
          (SEARCH_STEPS + 2 * Math.sqrt(n))
              * Math.min(1, 2.0 * NarrowingBands.sampleSize(block) / Math.max(1, m));
      seconds += (5 + searched) * Machine.pass(block.matrix);
    }
    return 2 * Machine.SET_UP + seconds + conicSeconds(kept, variables);
  }
}
