package dev.switchback.method.linear;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.L1Ball;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;

/** How near a program is to a linear one. */
public enum Linearity {
  LINEAR,
  /** Its {@link MatrixForm} is a linear program, with added variables. */
  PIECEWISE,
  CURVED;

  public static Linearity of(Program program) {
    Selection all = Selection.all(program.dimension());
    Linearity found = of(program.objective(), all);
    if (program.domain() instanceof Ball || program.domain() instanceof L1Ball) {
      found = found.or(program.domain() instanceof Ball ? CURVED : PIECEWISE);
    }
    for (Constraint constraint : program.constraints()) {
      if (found == CURVED) {
        break;
      } else if (constraint instanceof ConvexConstraint convex) {
        found = found.or(PIECEWISE).or(of(convex.term(), all));
      } else if (!(constraint instanceof LinearConstraint)) {
        found = CURVED;
      }
    }
    return found;
  }

  private static Linearity of(Term function, Selection over) {
    return Piece.of(function, over).stream().map(Linearity::of).reduce(LINEAR, Linearity::or);
  }

  private static Linearity of(Piece piece) {
    Shape shape = piece.shape();
    if (shape instanceof Shape.Losses losses) {
      boolean kinked =
          losses.loss() instanceof KinkedLoss
              && losses.reduction().kind() != Reduction.Kind.LOG_SUM_EXP;
      return kinked ? PIECEWISE : CURVED;
    } else if (shape instanceof Shape.Maximum maximum) {
      return maximum.branches().stream()
          .map(branch -> of(branch, piece.over()))
          .reduce(PIECEWISE, Linearity::or);
    }
    return shape instanceof Shape.Linear ? LINEAR : CURVED;
  }

  private Linearity or(Linearity other) {
    return compareTo(other) > 0 ? this : other;
  }
}
