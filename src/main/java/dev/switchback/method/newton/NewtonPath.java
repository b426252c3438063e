package dev.switchback.method.newton;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.Method;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SplitObjective;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides whether Newton steps on the smooth terms beat a cone for each of their rows. */
public final class NewtonPath {
  /**
   * A sparse quadratic with no more entries in a row than this, on average, has a sparse factor.
   */
  private static final double SHORT_ROWS = 5;

  /** Up to this many variables a dense model costs too little to matter. */
  private static final int SMALL = 300;

  private NewtonPath() {}

  /**
   * A run that ends OPTIMAL or gives way with NUMERICAL_ERROR, or null if the program does not
   * suit.
   */
  public static @Nullable Method open(Task task) {
    SplitObjective split = new SplitObjective(task.program());
    Penalty penalty = split.penalty();
    return penalty != null && suits(split, task.program().dimension())
        ? new NewtonRun(task, split, penalty)
        : null;
  }

  /** The estimated seconds of a run on one core, or +∞ if the program does not suit. */
  public static double seconds(Program program) {
    SplitObjective split = new SplitObjective(program);
    if (split.penalty() == null || !suits(split, program.dimension())) {
      return Double.POSITIVE_INFINITY;
    }
    double entries =
        split.smoothPieces().stream()
            .map(NewtonPath::matrix)
            .filter(Objects::nonNull)
            .mapToDouble(
                matrix ->
                    (double) matrix.entries() * (matrix instanceof DenseMatrix ? 1 : 8)
                        + 20.0 * matrix.rows())
            .sum();
    return 1e-4 + 20 * 0.25e-9 * entries;
  }

  private static boolean suits(SplitObjective split, int n) {
    for (Piece piece : split.smoothPieces()) {
      Matrix matrix = matrix(piece);
      if (matrix == null || isAffine(piece)) {
        continue;
      }
      boolean dense =
          matrix instanceof DenseMatrix || matrix.entries() > SHORT_ROWS * matrix.rows();
      boolean unpenalised = Objects.requireNonNull(split.penalty()).isZero();
      if (dense || n <= SMALL || (unpenalised && piece.shape() instanceof Shape.Losses)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAffine(Piece piece) {
    return piece.shape() instanceof Shape.Losses losses
        && losses.reduction().additive()
        && losses.loss() instanceof KinkedLoss;
  }

  private static @Nullable Matrix matrix(Piece piece) {
    if (piece.shape() instanceof Shape.Losses losses) {
      return losses.rows().matrix();
    }
    return piece.shape() instanceof Shape.Quadratic quadratic ? quadratic.matrix() : null;
  }
}
