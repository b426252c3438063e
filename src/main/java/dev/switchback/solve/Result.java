package dev.switchback.solve;

import dev.switchback.method.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A solve's answer. No number in it is NaN or infinite: a figure that overflowed is null.
 *
 * @param status null only in a study that has no claim to make yet
 */
public record Result(
    @Nullable Status status,
    @Nullable Limit limit,
    double[] x,
    @Nullable List<String> variables,
    @Nullable Double objective,
    @Nullable Double maxViolation,
    @Nullable Double lowerBound,
    @Nullable Double gap,
    @Nullable Certificate certificate,
    List<ConstraintReport> constraints,
    @Nullable List<Conflict> conflict,
    @Nullable Guarantee guarantee,
    @Nullable Online online,
    ResolvedMethod method,
    ResolvedReference reference,
    long iterations,
    long productiveSteps,
    double seconds,
    List<String> warnings) {

  /** What ended a run early. */
  public enum Limit {
    TIME,
    ITERATIONS,
    CANCELLED
  }

  /** Where a lower bound holds. */
  public enum Scope {
    GLOBAL,
    WITHIN_RADIUS
  }

  /** The scope of the lower bound, with its Euclidean ball unless it is global. */
  public record Certificate(Scope scope, double @Nullable [] center, @Nullable Double radius) {}

  /** A constraint's rows at x. Values are null if they overflow, multipliers without a bound. */
  public record ConstraintReport(
      String name, double @Nullable [] values, double @Nullable [] multipliers) {}

  /** A row that takes part in a proof of infeasibility. */
  public record Conflict(String name, int row) {}

  /** What the theorem promises of f(x) − f*, unless it is the online one, and of the violation. */
  public record Guarantee(@Nullable Double objectiveGap, double violation, boolean inExpectation) {}

  /** The online method's record. The regret bound is the paper's κ. */
  public record Online(long rounds, @Nullable Double meanLoss, @Nullable Double regretBound) {}
}
