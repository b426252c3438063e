package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Status;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.Trial;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.cut.WeightedCuts;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Asks the verifier whether the search may end, when the search's own figures say that it might.
 */
final class Termination {
  private final LevelProblem problem;
  private final Verifier verifier;
  private final Merit merit;
  private final SearchScale scale;
  private @Nullable Measurement measured;
  private boolean awaited;

  /**
   * How a search ended.
   *
   * @param advice for a search that gave up, what the user can do
   */
  record Ending(Status status, Trial answer, @Nullable String advice) {}

  /** Whether the search might end, but its best point must first be evaluated on all rows. */
  boolean awaitsConfirmation() {
    return awaited && merit.provisional();
  }

  void confirmed() {
    awaited = false;
  }

  /** The verifier never sees a provisional point. */
  private boolean deferred() {
    awaited = merit.provisional();
    return awaited;
  }

  Termination(LevelProblem problem, Merit merit, SearchScale scale) {
    this.problem = problem;
    this.merit = merit;
    this.scale = scale;
    verifier = problem.verifier;
  }

  /** The gap allowed at the centre. It is never 0, so that the level stays below the merit. */
  double allowed() {
    return Math.max(
        allowed(merit.centre()), Math.max(1e-300, 4 * Math.ulp(merit.centre().objective())));
  }

  private double allowed(Trial trial) {
    return verifier.allowances().gap(trial.objective(), trial.point().objectiveMagnitude());
  }

  double lowerBound() {
    return verifier.lowerBound(merit.centre().x());
  }

  double gap() {
    return merit.value() - lowerBound();
  }

  /** Hands the verifier a sum of cuts. Returns its margin if it is of constraints alone. */
  double offer(WeightedCuts cuts) {
    return verifier.offer(
        problem.oracle, cuts, merit.value(), merit.best().objective() - allowed(merit.best()));
  }

  /** Ends if the global bound closes the gap. Otherwise raises the penalties until a gap shows. */
  @Nullable Ending closed() {
    do {
      Trial best = merit.best();
      if (best.feasible() && best.objective() - verifier.lowerBound(best.x()) <= allowed(best)) {
        if (deferred()) {
          return null;
        }
        Assessment found = assess();
        // With no excess left to penalise, more steps cannot reduce the violations.
        if (found.conclusive() || Vectors.maxAbs(best.excesses()) == 0) {
          return settle(found);
        }
      }
    } while (gap() <= allowed() && merit.stiffen());
    return null;
  }

  /** Ends if the verifier asks for nothing more. */
  @Nullable Ending conclusive() {
    if (deferred()) {
      return null;
    }
    Assessment found = assess();
    return found.conclusive() ? settle(found) : null;
  }

  /** Ends if only a wider radius is missing. */
  @Nullable Ending withinRadius() {
    if (deferred()) {
      return null;
    }
    Assessment found = assess();
    return found.status() != null && found.shortfall() != Assessment.Shortfall.VIOLATION
        ? settle(found)
        : null;
  }

  /** Ends if the constraints are proved to conflict. */
  @Nullable Ending infeasible() {
    return deferred() || merit.hasFeasible() || assess().status() == null ? null : stalled();
  }

  /** The most that can be claimed once progress has stopped. */
  @Nullable Ending stalled() {
    return deferred() ? null : settle(assess());
  }

  private Ending settle(Assessment found) {
    if (found.status() != null) {
      return new Ending(found.status(), merit.best(), null);
    }
    if (missesByRounding()) {
      String advice =
          String.format(
              Locale.ROOT,
              "The linear rows hold only to rounding at numbers of this size. Set feasibilityTolerance to %.0e, or use larger units.",
              20 * merit.centre().point().violation());
      return new Ending(Status.NUMERICAL_ERROR, merit.centre(), advice);
    }
    String advice =
        merit.hasFeasible()
            ? "The gap stopped closing. Allow a larger epsilon or relativeGap, bound the variables,"
                + " or centre and rescale the data."
            : "No point met the constraints, and they could not be shown to conflict. Allow a larger"
                + " feasibilityTolerance, or rescale the constraints.";
    return new Ending(Status.NUMERICAL_ERROR, merit.best(), advice);
  }

  /**
   * Whether the centre breaks a user's tolerance, yet is as feasible as numbers of its size can be.
   */
  boolean missesByRounding() {
    return !verifier.tolerance().scaledViolation()
        && !merit.centre().feasible()
        && scale.withinRounding(merit.centre());
  }

  private Assessment assess() {
    Trial best = merit.best();
    if (measured == null || measured.x() != best.x()) {
      measured = problem.measurement(best);
    }
    return verifier.assess(measured);
  }
}
