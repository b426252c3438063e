package dev.switchback.solve;

import dev.switchback.Internal;
import dev.switchback.solve.plan.EnginePlan;
import org.jspecify.annotations.Nullable;

/** A problem with its method and every constant settled. It serves one run at a time. */
public final class Plan {
  private final Problem problem;
  private final EnginePlan settled;
  private final double seconds;

  Plan(Problem problem, EnginePlan settled, double seconds) {
    this.problem = problem;
    this.settled = settled;
    this.seconds = seconds;
  }

  public Problem problem() {
    return problem;
  }

  public ResolvedMethod method() {
    return settled.method();
  }

  public ResolvedReference reference() {
    return settled.reference();
  }

  /** The most steps that the theorem allows, or null if there is no such bound. */
  public @Nullable Double worstCaseSteps() {
    return settled.worstCaseSteps();
  }

  /** The engine, its start and its tolerances. */
  @Internal
  public EnginePlan settled() {
    return settled;
  }

  /** How long planning took. */
  double seconds() {
    return seconds;
  }
}
