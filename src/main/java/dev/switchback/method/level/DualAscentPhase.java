package dev.switchback.method.level;

import dev.switchback.function.Composite;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Screen;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.ExactPart;
import dev.switchback.verify.cut.KinkedSum;
import dev.switchback.verify.cut.WeightedCuts;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets dual coordinate ascent lead the search for as long as it closes the gap quickly. Cuts alone
 * learn a ridge SVM with many variables slowly. The points and cuts go to the verifier like any
 * others.
 */
final class DualAscentPhase {

  private final DualAscent ascent;

  /** The last cuts whose gradient along the variable without a ridge was below 0, and above. */
  private @Nullable Cut falling;

  private @Nullable Cut rising;
  private double gap = Double.POSITIVE_INFINITY;
  private int idle;

  private DualAscentPhase(DualAscent ascent) {
    this.ascent = ascent;
  }

  /** For one kinked sum plus a ridge on all variables, or all but one, and nothing else. */
  static boolean suits(Program program) {
    int n = program.dimension();
    if (n <= Tuning.ASCENT_VARIABLES
        || !program.constraints().isEmpty()
        || !(program.domain() instanceof Box box)
        || Arrays.stream(box.lower()).anyMatch(Double::isFinite)
        || Arrays.stream(box.upper()).anyMatch(Double::isFinite)) {
      return false;
    }
    Composite split = Composite.split(program.objective(), n);
    List<Piece> rest = Piece.of(split.rest(), n);
    return Vectors.maxAbs(split.simple().l1()) == 0
        && Arrays.stream(split.simple().ridge()).filter(ridge -> ridge == 0).count() <= 1
        && rest.size() == 1
        && rest.get(0).shape() instanceof Shape.Losses losses
        && losses.loss() instanceof KinkedLoss
        && losses.reduction().additive()
        && (n > Tuning.ASCENT_VARIABLES_IF_SCREENED
            || PlacedTerm.summands(split.rest(), n).stream().noneMatch(Screen::suits));
  }

  /** The phase of a problem whose program {@link #suits}. */
  static @Nullable DualAscentPhase of(LevelProblem problem) {
    ExactPart exact = problem.objective().exact;
    KinkedSum sum = KinkedSum.of(problem.objective(), problem.dimension);
    return sum == null || exact == null
        ? null
        : new DualAscentPhase(new DualAscent(sum, exact.ridge()));
  }

  /** Raises the search's bound and writes the next point. False once it has no more to offer. */
  boolean step(Search search, Cut evaluated, double[] point, BooleanSupplier interrupted) {
    Cut cut = ascent.improve(interrupted);
    if (!Vectors.isFinite(cut.gradient) || !Vectors.isFinite(ascent.point())) {
      return false;
    }
    search.prove(cut, balanced(cut, evaluated));
    if (search.gap() <= gap / 2) {
      gap = search.gap();
      idle = 0;
    }
    Vectors.copy(ascent.point(), point);
    return ++idle <= Tuning.idleAscents(point.length);
  }

  /** A bound needs the gradient along the variable without a ridge to cancel. */
  private List<WeightedCuts.Share> balanced(Cut cut, Cut evaluated) {
    double own = ascent.free < 0 ? 0 : cut.gradient[ascent.free];
    if (own != 0) {
      falling = own < 0 ? cut : falling;
      rising = own > 0 ? cut : rising;
      Cut other = own < 0 ? rising : falling;
      other = other == null ? evaluated : other;
      double weight = -own / other.gradient[ascent.free];
      if (weight > 0 && weight < Double.POSITIVE_INFINITY) {
        return List.of(new WeightedCuts.Share(cut, 1), new WeightedCuts.Share(other, weight));
      }
    }
    return List.of(new WeightedCuts.Share(cut, 1));
  }
}
