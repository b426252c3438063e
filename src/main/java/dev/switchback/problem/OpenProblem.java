package dev.switchback.problem;

import dev.switchback.model.data.Loader;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Refusal;
import org.jspecify.annotations.Nullable;

/** A checked problem with its data loaded. Closing it frees the data. It serves one thread. */
public final class OpenProblem implements AutoCloseable {
  private final Problem problem;
  private final Memory memory;
  private final Loader loader;
  private @Nullable Plan plan;

  OpenProblem(Problem problem, Memory memory, Loader loader) {
    this.problem = problem;
    this.memory = memory;
    this.loader = loader;
  }

  public Problem problem() {
    return problem;
  }

  /** Its plan as a job. */
  public Plan plan() {
    if (plan == null) {
      try {
        plan = Planner.plan(problem);
      } catch (Refusal refusal) {
        throw new ProblemException(refusal);
      }
    }
    return plan;
  }

  public Validation validation() {
    return new Validation(
        problem.program().dimension(),
        problem.variables(),
        plan().method(),
        plan().reference(),
        plan().worstCaseSteps(),
        memory.totalBytes(),
        memory);
  }

  @Override
  public void close() {
    loader.close();
  }
}
