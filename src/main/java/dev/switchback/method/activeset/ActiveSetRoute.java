package dev.switchback.method.activeset;

import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Route.Candidate;
import dev.switchback.method.interior.InteriorRoute;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes quadratic programs with linear constraints in which every variable has curvature. Then the
 * optimum on any guess of the binding rows exists, and a right guess gives the exact answer.
 */
public final class ActiveSetRoute implements Route {
  /**
   * A smaller program costs the interior method next to nothing, and shows its bound at each step.
   */
  private static final int LEAST_VARIABLES = 20;

  /** With more rows for each variable, a guess holds more of them than can bind. */
  private static final int ROWS_PER_VARIABLE = 3;

  @Override
  public @Nullable Candidate candidate(Program program) {
    Candidate interior = suits(program) ? new InteriorRoute().candidate(program) : null;
    return interior == null
        ? null
        : new Candidate(
            interior.seconds(), (task, patience) -> new ActiveSetRun(task, interior.seconds()));
  }

  private static boolean suits(Program program) {
    int n = program.dimension();
    if (n < LEAST_VARIABLES
        || !(program.domain() instanceof Box || program.domain() instanceof Simplex)
        || !program.constraints().stream().allMatch(LinearConstraint.class::isInstance)
        || program.constraints().stream().mapToLong(Constraint::rows).sum()
            > (long) ROWS_PER_VARIABLE * n) {
      return false;
    }
    BitSet curved = new BitSet(n);
    for (Piece piece : Piece.of(program.objective(), n)) {
      if (piece.shape() instanceof Shape.Quadratic quadratic) {
        addCurved(quadratic.matrix(), piece.over(), curved);
      } else if (piece.shape() instanceof Shape.Losses losses
          && losses.loss() instanceof SquaredLoss
          && losses.reduction().additive()) {
        addCurved(losses.rows().matrix(), piece.over(), curved);
      } else if (!(piece.shape() instanceof Shape.Linear)) {
        return false;
      }
    }
    return curved.cardinality() == n;
  }

  /** A matrix with a row for each column that it uses is taken to have full rank on them. */
  private static void addCurved(Matrix matrix, Selection over, BitSet curved) {
    BitSet used = new BitSet();
    if (matrix instanceof SparseMatrix sparse) {
      for (int p = 0, end = sparse.start(sparse.rows()); p < end; p++) {
        used.set(over.index(sparse.column(p)));
      }
    } else {
      IntStream.range(0, over.size()).forEach(k -> used.set(over.index(k)));
    }
    if (matrix.rows() >= used.cardinality()) {
      curved.or(used);
    }
  }
}
