package dev.switchback.method.interior;

import dev.switchback.method.Program;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Task;
import dev.switchback.method.engine.Workload;
import dev.switchback.method.presolve.Presolve;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The interior-point method on the whole conic program. */
public final class InteriorRoute implements Route {
  static final List<String> STEPS = List.of(Canonicalisation.NAME, "interior point");
  static final List<String> PRESOLVED_STEPS =
      Stream.concat(Stream.of(Presolve.NAME), STEPS.stream()).toList();

  /** A run on a subproblem, whose conflict nobody reads. */
  public static EngineRun openSubproblem(Task task) {
    return new ConicRun(task, Double.POSITIVE_INFINITY, false);
  }

  @Override
  public @Nullable Candidate candidate(Program program) {
    return refusal(program) != null
        ? null
        : new Candidate(
            InteriorCost.seconds(program), (task, patience) -> new ConicRun(task, patience, true));
  }

  @Override
  public @Nullable String refusal(Program program) {
    return new Workload(program).hasOracle()
        ? "The interior method needs every term's formula, so it takes no function that only a"
            + " client or a program can evaluate. Use the level method."
        : null;
  }

  /** Its set-up reserves what it needs, which depends on the fill. This is for the answer. */
  @Override
  public long memoryBytes(ProgramShape shape) {
    return 4L * Double.BYTES * (shape.variables() + shape.rows());
  }
}
