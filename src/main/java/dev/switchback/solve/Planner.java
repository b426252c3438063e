package dev.switchback.solve;

import dev.switchback.solve.plan.Engines;
import java.util.List;

/** Settles a problem's method and constants. */
public final class Planner {
  private Planner() {}

  /** Plans a job, or throws a {@link Refusal} with every fault. */
  public static Plan plan(Problem problem) {
    return plan(problem, false);
  }

  /** In a study, the program holds a function that only a client can evaluate. */
  static Plan plan(Problem problem, boolean study) {
    long began = System.nanoTime();
    return new Plan(problem, Engines.plan(problem, study), since(began));
  }

  /** The faults that show without the program. */
  public static List<Refusal.Fault> check(
      MethodSettings method, ReferenceSettings reference, Accuracy accuracy) {
    return Engines.check(method, reference, accuracy);
  }

  static double since(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }
}
