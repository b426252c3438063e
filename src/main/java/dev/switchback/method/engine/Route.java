package dev.switchback.method.engine;

import dev.switchback.method.Program;
import org.jspecify.annotations.Nullable;

/** One row of the route table: a way to an answer, with what it accepts and what it would cost. */
public interface Route {
  /** Null unless it takes the program. This must be cheap beside the run, and opens nothing. */
  @Nullable Candidate candidate(Program program);

  /** Why it takes no such program, with a remedy. A shortcut needs no reason, and gives null. */
  default @Nullable String refusal(Program program) {
    return null;
  }

  /** Whether it is for programs with integers. Any other is never offered one. */
  default boolean takesIntegers() {
    return false;
  }

  /** The memory to admit a job by before its data are loaded. A run asks its task for any more. */
  default long memoryBytes(ProgramShape shape) {
    return 0;
  }

  /**
   * A route's offer for one program.
   *
   * @param seconds on one core, by {@link dev.switchback.linalg.Machine}'s figures
   * @param steps that a run should take; +∞ if they say nothing of its time
   * @param bytes that the run takes without asking its task
   */
  record Candidate(double seconds, double steps, long bytes, Opener opener) {
    public Candidate(double seconds, Opener opener) {
      this(seconds, Double.POSITIVE_INFINITY, 0, opener);
    }
  }

  /** Opens a run. It gives way to the next route by ending as NUMERICAL_ERROR. */
  @FunctionalInterface
  interface Opener {
    /** The run may give way once its set-up shows that it needs more seconds than the patience. */
    EngineRun open(Task task, double patience);
  }
}
