package dev.switchback.method.newton;

import dev.switchback.function.SquaredLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.ConicSubproblem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides whether Newton steps on the smooth terms beat a cone for each of their rows. */
public final class NewtonPath {
  /** A sparse matrix with no more entries in a row than this, on average, has a sparse factor. */
  private static final double SHORT_ROWS = 5;

  /** Up to this many variables a dense model costs too little to matter. */
  private static final int SMALL = 300;

  /**
   * A run with constraints solves several subproblems, which pays only if they are this much
   * smaller.
   */
  private static final int SUBPROBLEMS = 4;

  private static final int LEAST_ROWS = 200;

  private NewtonPath() {}

  /**
   * A run that ends OPTIMAL or gives way with NUMERICAL_ERROR, or null if the program does not
   * suit.
   *
   * @param conic solves quadratic subproblems, and lends the run its name
   */
  public static @Nullable EngineRun open(Task task, Engine conic) {
    SplitObjective split = new SplitObjective(task.program(), false);
    if (suits(split, task.program())) {
      return new NewtonRun(task, split, conic);
    }
    SplitObjective rounded = new SplitObjective(task.program(), true);
    return rounded.smoothPieces().size() > split.smoothPieces().size() ? new ReducedRun(task, rounded, conic) : null;
  }

  /** The estimated seconds of a run on one core, or +∞ if the program does not suit. */
  public static double seconds(Program program) {
    SplitObjective split = new SplitObjective(program, false);
    if (!suits(split, program)) {
      return Double.POSITIVE_INFINITY;
    }
    double pass = 0;
    for (Piece piece : split.smoothPieces()) {
      Matrix matrix = matrix(piece);
      pass += matrix == null ? 0 : SmoothSum.passSeconds(matrix);
    }
    double subproblems =
        split.penalty() == null
            ? 5 * ConicSubproblem.seconds(program, split.curvedVariables().length)
            : 0;
    return 1e-4 + 15 * pass + subproblems;
  }

  private static boolean suits(SplitObjective split, Program program) {
    Penalty penalty = split.penalty();
    if (penalty == null) {
      return hasSmallSubproblems(split, program);
    }
    for (Piece piece : split.smoothPieces()) {
      Matrix matrix = matrix(piece);
      if (matrix != null && !SplitObjective.isAffine(piece)) {
        boolean dense =
            matrix instanceof DenseMatrix || matrix.entries() > SHORT_ROWS * matrix.rows();
        if (dense
            || program.dimension() <= SMALL
            || (penalty.isZero() && piece.shape() instanceof Shape.Losses)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Squares do not count, because the conic engine folds them into one Gram product itself. */
  private static boolean hasSmallSubproblems(SplitObjective split, Program program) {
    long saved = 0;
    for (Piece piece : split.smoothPieces()) {
      if (piece.shape() instanceof Shape.Losses losses
          && !SplitObjective.isAffine(piece)
          && !(losses.loss() instanceof SquaredLoss && losses.reduction().additive())) {
        saved += losses.rows().count();
      }
    }
    if (saved < LEAST_ROWS) {
      return false;
    }
    double kept = split.curvedVariables().length + rows(split.otherPieces());
    for (Constraint constraint : program.constraints()) {
      kept +=
          constraint instanceof ConvexConstraint convex
              ? rows(Piece.of(convex.term(), program.dimension()))
              : constraint.rows();
    }
    return SUBPROBLEMS * kept <= saved;
  }

  private static double rows(List<Piece> pieces) {
    double rows = 0;
    for (Piece piece : pieces) {
      Matrix matrix = matrix(piece);
      if (piece.shape() instanceof Shape.Maximum maximum) {
        rows +=
            maximum.branches().stream()
                .mapToDouble(branch -> rows(Piece.of(branch, piece.over())))
                .sum();
      }
      rows += matrix == null ? 1 : matrix.rows();
    }
    return rows;
  }

  private static @Nullable Matrix matrix(Piece piece) {
    if (piece.shape() instanceof Shape.Losses losses) {
      return losses.rows().matrix();
    }
    if (piece.shape() instanceof Shape.EuclideanNorm norm) {
      return norm.matrix();
    }
    if (piece.shape() instanceof Shape.Distances distances) {
      return distances.points();
    }
    return piece.shape() instanceof Shape.Quadratic quadratic ? quadratic.matrix() : null;
  }
}
