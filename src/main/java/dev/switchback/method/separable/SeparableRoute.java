package dev.switchback.method.separable;

import dev.switchback.cone.NonNegativeCone;
import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.cone.ZeroCone;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.conic.form.CurveForm;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.HandOver;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.InteriorRoute;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes programs that are not linear, and whose conic form, without the objective's smooth losses,
 * has only linear and second-order cones.
 */
public final class SeparableRoute implements Route {
  /** A smaller program costs the embedding next to nothing, and gets more digits from it. */
  private static final int LEAST_SIZE = 500;

  @Override
  public @Nullable Candidate candidate(Program program) {
    Candidate whole = suits(program) ? new InteriorRoute().candidate(program) : null;
    return whole == null
        ? null
        : new Candidate(
            whole.seconds(), (task, patience) -> new SeparableRun(task, whole.seconds()));
  }

  /**
   * A run on a subproblem: by this route if it takes it, and otherwise or then by the embedding.
   */
  public static EngineRun openSubproblem(Task task) {
    return suits(task.program())
        ? new HandOver(
            task,
            List.of(
                new HandOver.Stage(own -> new SeparableRun(own, Double.POSITIVE_INFINITY)),
                new HandOver.Stage(InteriorRoute::openSubproblem)))
        : InteriorRoute.openSubproblem(task);
  }

  private static boolean suits(Program program) {
    int n = program.dimension();
    List<Piece> pieces = Piece.of(program.objective(), n);
    return n + program.rows() >= LEAST_SIZE
        && (isCurved(pieces) || program.constraints().stream().anyMatch(each -> isCurved(each, n)))
        && pieces.stream()
            .allMatch(
                piece ->
                    isSymmetric(piece.shape())
                        || (piece.shape() instanceof Shape.Losses losses
                            && CurveForm.suits(losses)))
        && program.constraints().stream().allMatch(each -> isSymmetric(each, n));
  }

  private static boolean isCurved(Constraint constraint, int dimension) {
    return constraint instanceof ConvexConstraint convex
        ? isCurved(Piece.of(convex.term(), dimension))
        : constraint instanceof ConeConstraint cones && cones.cone().size() > 1;
  }

  private static boolean isCurved(List<Piece> pieces) {
    return pieces.stream().anyMatch(piece -> isCurved(piece.shape()));
  }

  private static boolean isCurved(Shape shape) {
    return shape instanceof Shape.Quadratic
        || shape instanceof Shape.EuclideanNorm
        || (shape instanceof Shape.Losses losses && !(losses.loss() instanceof KinkedLoss));
  }

  private static boolean isSymmetric(Constraint constraint, int dimension) {
    if (constraint instanceof ConeConstraint cones) {
      Cone cone = cones.cone();
      return cone instanceof SecondOrderCone
          || cone instanceof RotatedCone
          || cone instanceof NonNegativeCone
          || cone instanceof ZeroCone;
    }
    return !(constraint instanceof ConvexConstraint convex)
        || Piece.of(convex.term(), dimension).stream().allMatch(each -> isSymmetric(each.shape()));
  }

  private static boolean isSymmetric(Shape shape) {
    if (shape instanceof Shape.Losses losses) {
      return losses.reduction().kind() != Reduction.Kind.LOG_SUM_EXP
          && ConicForm.of(losses.loss()).memberships().isEmpty();
    }
    return shape instanceof Shape.Linear
        || shape instanceof Shape.Quadratic
        || shape instanceof Shape.EuclideanNorm;
  }
}
