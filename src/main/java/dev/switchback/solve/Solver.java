package dev.switchback.solve;

/** The one driver of every method. */
public final class Solver {
  private Solver() {}

  /** Runs the plan on the calling thread until a claim, a limit or a cancellation. */
  public static Solution solve(Plan plan, Monitor monitor) {
    throw new UnsupportedOperationException("no method yet");
  }
}
