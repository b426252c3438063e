package dev.switchback.method.level;

import dev.switchback.function.PlacedTerm;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets dual coordinate ascent lead the search for as long as it closes the gap quickly. Cuts alone
 * learn a ridge SVM with many variables slowly. The points and cuts are judged like any others.
 */
final class Adviser {
  /** With fewer variables the level method is as quick. With screened rows it is for longer. */
  private static final int LEAST_VARIABLES = 100;

  private static final int LEAST_IF_SCREENED = 300;

  private final DualAscent ascent;

  /** The last cuts whose slope along the variable without a ridge was below 0, and above. */
  private @Nullable Cut falling;

  private @Nullable Cut rising;
  private double gap = Double.POSITIVE_INFINITY;
  private int idle;

  private Adviser(DualAscent ascent) {
    this.ascent = ascent;
  }

  /** For one kinked sum plus a ridge on all variables, or all but one, and nothing else. */
  static @Nullable Adviser of(Model model) {
    Part objective = model.objective();
    ExactPart exact = objective.exact;
    boolean suits =
        model.dimension > (model.screens.isEmpty() ? LEAST_VARIABLES : LEAST_IF_SCREENED)
            && model.parts.size() == 1
            && Arrays.stream(model.lower).allMatch(Double::isInfinite)
            && Arrays.stream(model.upper).allMatch(Double::isInfinite);
    if (suits
        && exact != null
        && Vectors.maxAbs(exact.l1()) == 0
        && Arrays.stream(exact.ridge()).filter(ridge -> ridge == 0).count() <= 1
        && objective.evaluated != null
        && objective.evaluated.terms().size() == 1
        && objective.evaluated.terms().get(0) instanceof PlacedTerm placed
        && DualAscent.suits(placed)) {
      return new Adviser(new DualAscent(objective, placed, exact.ridge()));
    }
    return null;
  }

  /** Raises the search's bound and writes the next point. False once it has no more to offer. */
  boolean advise(Search search, Cut evaluated, double[] point, BooleanSupplier interrupted) {
    Cut cut = ascent.improve(interrupted);
    if (!Vectors.isFinite(cut.slope) || !Vectors.isFinite(ascent.point())) {
      return false;
    }
    search.prove(cut, balanced(cut, evaluated));
    if (search.gap() <= gap / 2) {
      gap = search.gap();
      idle = 0;
    }
    Vectors.copy(ascent.point(), point);
    // The more variables, the less there is to gain by handing back.
    return ++idle <= Math.min(300, 30 + point.length / 4);
  }

  /** A bound needs the slope along the variable without a ridge to cancel. */
  private List<Lagrangian.Share> balanced(Cut cut, Cut evaluated) {
    double own = ascent.free < 0 ? 0 : cut.slope[ascent.free];
    if (own != 0) {
      falling = own < 0 ? cut : falling;
      rising = own > 0 ? cut : rising;
      Cut other = own < 0 ? rising : falling;
      other = other == null ? evaluated : other;
      double weight = -own / other.slope[ascent.free];
      if (weight > 0 && weight < Double.POSITIVE_INFINITY) {
        return List.of(new Lagrangian.Share(cut, 1), new Lagrangian.Share(other, weight));
      }
    }
    return List.of(new Lagrangian.Share(cut, 1));
  }
}
