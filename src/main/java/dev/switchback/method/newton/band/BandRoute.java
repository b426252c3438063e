package dev.switchback.method.newton.band;

import dev.switchback.method.Program;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Task;
import dev.switchback.method.reduction.WorkingSetRun;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Kinked losses on working sets of rows and variables, where those should save much.
 *
 * @param conic opens a run on a reduced program
 */
public record BandRoute(Function<Task, EngineRun> conic) implements Route {
  /** Working sets may be badly chosen, so they must promise to be this much faster. */
  private static final double SAVING = 2;

  /** A run takes so many times its passes and its one reduced program. */
  private static final double OVERHEAD = 2;

  @Override
  public @Nullable Candidate candidate(Program program) {
    KinkedProgram kinked = KinkedProgram.of(program);
    if (kinked == null || SAVING * kinked.reducedSeconds() >= kinked.wholeSeconds()) {
      return null;
    }
    return new Candidate(
        OVERHEAD * kinked.reducedSeconds(),
        (task, patience) -> new WorkingSetRun(task, new BandSets(task, kinked), conic));
  }
}
