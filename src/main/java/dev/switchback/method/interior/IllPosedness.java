package dev.switchback.method.interior;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Watches one run on a semidefinite program for the signs that strong duality may fail. They are
 * heuristics, which add warnings and withhold claims, but never make one.
 */
final class IllPosedness {
  private static final String NO_INTERIOR =
      "The constraints seem to leave a semidefinite matrix no interior: it is singular wherever they"
          + " hold. A violation of ε can then move the objective by about √ε, and the duals may be huge."
          + " Write the matrix without the rows or directions that are forced to 0.";

  private static final String NOT_ATTAINED =
      "The optimum may not be attained: the objective improved only as the variables grew. Bound"
          + " them to get a definite answer.";

  /** x or z runs away if it grows by this factor while μ/τ falls by the next, late in a run. */
  private static final double GROWTH = 5;

  private static final double FALL = 1e3;

  /** Late is below this share of the first μ/τ. */
  private static final double LATE = 1e-6;

  /** So it does if it grows by this factor in all, in a program whose data are about 1. */
  private static final double FAR = 1e5;

  /** An interior is sought without any sign, if a run takes less than so many seconds. */
  private static final double CHEAP = 0.02;

  /** The search ends at this share of its first gap. */
  private static final double LEAST_GAP = 1e-12;

  /** Without an interior, the move that removes the residual ends on the boundary or beyond it. */
  private static final double BEYOND = 1.2;

  /** μ/τ, ‖x‖/τ and ‖z‖/τ at one step. */
  private record Sizes(double level, double x, double z) {}

  private final Allowance allowance;
  private final List<Sizes> history = new ArrayList<>();
  private boolean pointRunsAway;
  private boolean multipliersRunAway;
  private @Nullable Boolean noInterior;

  IllPosedness(Allowance allowance) {
    this.allowance = allowance;
  }

  /** The iterates start again. */
  void restart() {
    history.clear();
  }

  void observe(Embedding at) {
    if (!at.hasMatrices()) {
      return;
    }
    Sizes now =
        new Sizes(
            at.mu / at.tau,
            Vectors.maxAbs(at.point.x()) / at.tau,
            Vectors.maxAbs(at.point.z()) / at.tau);
    history.add(now);
    Sizes first = history.get(0);
    Sizes earlier =
        history.stream()
            .filter(each -> now.level < LATE * first.level && each.level > FALL * now.level)
            .reduce((older, newer) -> newer)
            .orElse(now);
    pointRunsAway |= now.x > Math.min(GROWTH * Math.max(1, earlier.x), FAR * Math.max(1, first.x));
    multipliersRunAway |=
        now.z > Math.min(GROWTH * Math.max(1, earlier.z), FAR * Math.max(1, first.z));
  }

  /** Whether a point that nearly meets the constraints may be near none that does. */
  boolean doubtsFeasibility(Iterates at) {
    return pointRunsAway && lacksInterior(at);
  }

  List<String> warnings(Iterates at, boolean solved) {
    List<String> warnings = new ArrayList<>();
    if (at.embedding.hasMatrices()
        && (!solved || multipliersRunAway || at.embedding.expectedSeconds() < CHEAP)
        && lacksInterior(at)) {
      warnings.add(NO_INTERIOR);
    }
    if (pointRunsAway) {
      warnings.add(NOT_ATTAINED);
    }
    return warnings;
  }

  /** Without an objective the iterates head for the middle, and soon find any interior. */
  private boolean lacksInterior(Iterates at) {
    if (noInterior == null) {
      Attempt attempt = Attempt.ALL.get(0);
      boolean outside = false;
      try (Iterates search =
          new Iterates(at.program.withoutObjective(), at.scaling, attempt, allowance)) {
        search.start(attempt);
        double margin = Double.NaN;
        while (!(margin > 0) && search.gapShare() > LEAST_GAP && search.advance()) {
          margin = search.embedding.projections().marginBeyondResidual(BEYOND);
          outside = Double.isNaN(margin) ? outside : margin <= 0;
        }
      }
      noInterior = outside;
    }
    return noInterior;
  }
}
