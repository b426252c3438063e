package dev.switchback.problem;

import dev.switchback.Internal;
import dev.switchback.model.data.Loader;
import dev.switchback.model.report.NamedArray;
import dev.switchback.model.report.Presentation;
import dev.switchback.problem.request.LoadedRequest;
import dev.switchback.problem.request.Settings;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Solution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A checked problem with its data loaded. Closing it frees the data. It serves one thread. */
public final class OpenProblem implements AutoCloseable {
  private final LoadedRequest request;
  private final Memory memory;
  private final Loader loader;
  private @Nullable Plan plan;

  OpenProblem(LoadedRequest request, Memory memory, Loader loader) {
    this.request = request;
    this.memory = memory;
    this.loader = loader;
  }

  /** What the engines see. Formulas may have added variables, and a sweep gives its first run. */
  public Problem problem() {
    return request.problem();
  }

  /** Its plan as a job. */
  public Plan plan() {
    if (plan == null) {
      plan = Settings.plan(problem());
    }
    return plan;
  }

  /** Solves it, with every run of a sweep, and answers in the request's own terms. Call it once. */
  public Solution solve(Monitor monitor) {
    return request.solve(plan(), monitor);
  }

  /** A formula's variables and outputs at the point 0, for their shapes. */
  @Internal
  public List<NamedArray> values() {
    return request.values();
  }

  /** Whether it has priorities or a ratio, of which {@link #problem} is only one solve. */
  @Internal
  public boolean isStaged() {
    return request.isStaged();
  }

  /** How formulas are read back from {@link #problem}; null for terms. */
  @Internal
  public @Nullable Presentation presentation() {
    return request.presentation();
  }

  public Validation validation() {
    return new Validation(
        request.variableCount(),
        request.variables(),
        plan().method(),
        plan().reference(),
        plan().worstCaseSteps(),
        memory.totalBytes(),
        memory,
        request.warnings());
  }

  @Override
  public void close() {
    loader.close();
    request.close();
  }
}
