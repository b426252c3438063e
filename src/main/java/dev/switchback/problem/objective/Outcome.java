package dev.switchback.problem.objective;

import dev.switchback.method.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one objective's solves ended.
 *
 * @param point the solve that found the best point
 * @param proof the solve that gave the bound and the multipliers; null without one
 * @param bound on what is minimised; −∞ without one
 * @param allowed the gap between the two that counts as optimal
 */
record Outcome(
    Status status,
    Stage point,
    @Nullable Stage proof,
    double bound,
    double allowed,
    List<String> warnings) {

  /** Only the first objective's bound is shown with its scope, so a later one must hold without. */
  static Outcome of(Stage only, boolean first) {
    return new Outcome(
        only.status(),
        only,
        only,
        first ? only.bound() : only.trustedBound(),
        only.allowed(),
        List.of());
  }

  static Outcome unproved(Status status, Stage point, String... warnings) {
    return new Outcome(status, point, null, Double.NEGATIVE_INFINITY, 0, List.of(warnings));
  }
}
