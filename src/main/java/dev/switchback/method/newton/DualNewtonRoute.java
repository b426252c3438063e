package dev.switchback.method.newton;

import dev.switchback.linalg.Machine;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Route;
import dev.switchback.method.newton.dual.DualProgram;
import org.jspecify.annotations.Nullable;

/** Newton steps on the multipliers of a few rows, under a separable objective. */
public final class DualNewtonRoute implements Route {
  /** Passes over the rows and the variables in a typical run. */
  private static final int PASSES = 30;

  @Override
  public @Nullable Candidate candidate(Program program) {
    DualProgram dual = DualProgram.of(program);
    return dual == null
        ? null
        : new Candidate(
            PASSES
                * (Machine.CURVED_ROW * program.dimension()
                    + Machine.SPARSE_ENTRY * dual.entries()),
            (task, patience) -> new DualNewtonRun(task, dual));
  }
}
