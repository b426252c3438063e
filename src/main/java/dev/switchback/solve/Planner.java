package dev.switchback.solve;

/** Settles a problem's method and constants. */
public final class Planner {
  private Planner() {}

  /** Plans a job, or throws a {@link Refusal} with every fault. */
  public static Plan plan(Problem problem) {
    throw new UnsupportedOperationException("no method yet");
  }
}
