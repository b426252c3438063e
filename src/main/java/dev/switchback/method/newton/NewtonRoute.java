package dev.switchback.method.newton;

import dev.switchback.function.SquaredLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.ConicSubproblem;
import dev.switchback.method.reduction.Subsolver;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Newton steps on the terms themselves, where they beat a cone for each of their rows.
 *
 * @param conic opens a run on a subproblem
 */
public record NewtonRoute(Function<Task, EngineRun> conic) implements Route {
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

  /** Passes over the data in a typical run, with the verifier's. */
  private static final int PASSES = 20;

  /** The most variables that a working set is expected to have. */
  private static final int TYPICAL_SET = 500;

  @Override
  public @Nullable Candidate candidate(Program program) {
    SplitObjective split = new SplitObjective(program, false);
    return suits(split, program)
        ? new Candidate(
            seconds(split, program),
            (task, patience) -> new NewtonRun(task, split, new Subsolver(task, conic)))
        : null;
  }

  private static double seconds(SplitObjective split, Program program) {
    double pass = Machine.VARIABLE * program.dimension();
    double longest = 0;
    for (Piece piece : split.smoothPieces()) {
      Matrix matrix = matrix(piece);
      int uses = piece.shape() instanceof Shape.Softmax softmax ? softmax.groups().classes() : 1;
      pass += matrix == null ? 0 : uses * Machine.pass(matrix);
      longest = Math.max(longest, matrix instanceof DenseMatrix ? matrix.rows() : 0);
    }
    Penalty penalty = split.penalty();
    int curved = split.curvedVariables().length;
    double size =
        Math.min(
            Math.min(curved, longest),
            (penalty == null || penalty.isZero()) ? curved : TYPICAL_SET);
    // A Hessian of eight rows for each column costs about as much as a dozen factorisations.
    double models = 12 * Machine.factor(size);
    double subproblems = penalty == null ? 5 * ConicSubproblem.seconds(program, curved) : 0;
    return Machine.SET_UP / 3 + PASSES * pass + models + subproblems;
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
      } else if (piece.shape() instanceof Shape.Softmax softmax) {
        saved += (long) softmax.groups().classes() * softmax.groups().matrix().rows();
      } else if (piece.shape() instanceof Shape.PowerNorm norm) {
        saved += norm.matrix().rows();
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
    if (piece.shape() instanceof Shape.Softmax softmax) {
      return softmax.groups().matrix();
    }
    if (piece.shape() instanceof Shape.EuclideanNorm norm) {
      return norm.matrix();
    }
    if (piece.shape() instanceof Shape.PowerNorm norm) {
      return norm.matrix();
    }
    if (piece.shape() instanceof Shape.Distances distances) {
      return distances.points();
    }
    return piece.shape() instanceof Shape.Quadratic quadratic ? quadratic.matrix() : null;
  }
}
