package dev.switchback.problem.objective;

import dev.switchback.method.Status;
import dev.switchback.model.Objectives;
import dev.switchback.model.Objectives.Blend;
import dev.switchback.model.Objectives.Objective;
import dev.switchback.model.Objectives.Ratio;
import dev.switchback.problem.fault.Words;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sign of a ratio's denominator within the constraints. */
public final class Denominator {
  private static final double ROUNDING = 1e-12;

  private Denominator() {}

  /** Whether some denominator's sign takes a solve to show. */
  public static boolean isInDoubt(@Nullable Objectives objectives) {
    return objectives != null
        && objectives.list().stream()
            .map(Objective::ratio)
            .anyMatch(ratio -> ratio != null && !ratio.signKnown());
  }

  /** Refuses a denominator that is found to be negative. */
  public static void check(Solves solves) {
    for (int k = 0; k < solves.objectives().size(); k++) {
      Ratio ratio = solves.objectives().get(k).ratio();
      if (ratio != null && !ratio.signKnown()) {
        minimize(solves, k, List.of());
      }
    }
  }

  /**
   * Minimises the convex denominator of the objective at a position.
   *
   * @throws ProblemException if a feasible point makes it negative
   */
  static Stage minimize(Solves solves, int at, List<Blend> held) {
    Objective objective = solves.objectives().get(at);
    Ratio ratio = Objects.requireNonNull(objective.ratio());
    Stage least = solves.solve(new Blend(at, 0, 1, 0), held, solves.accuracy());
    double noise = Math.max(10 * least.allowed(), least.result().method().feasibilityTolerance());
    boolean unbounded = least.status() == Status.UNBOUNDED;
    // A solve that ends well may also show a small value to be below 0 in all its digits.
    boolean negative =
        least.value() < -noise
            || (least.status() == Status.OPTIMAL
                && least.value() < -1e3 * least.allowed()
                && least.value() < -ROUNDING
                && least.violation() == 0);
    if (!ratio.signKnown() && (unbounded || (least.isFeasible() && negative))) {
      throw objective
          .origin()
          .refuse(
              "The denominator `%1$s` can be negative within the constraints: it %2$s. A ratio's denominator must keep its sign. If only its positive values count, add the constraint `%1$s >= 0`; if it is always negative, negate both sides of the ratio."
                  .formatted(
                      ratio.denominator(),
                      unbounded
                          ? "falls without limit"
                          : "reaches " + Words.rounded(least.value())));
    }
    return least;
  }
}
