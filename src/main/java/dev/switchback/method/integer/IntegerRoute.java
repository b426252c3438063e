package dev.switchback.method.integer;

import dev.switchback.geometry.Box;
import dev.switchback.highs.Highs;
import dev.switchback.method.Program;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.HandOver;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Task;
import dev.switchback.method.linear.Linearity;
import dev.switchback.method.linear.SimplexRun;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The one route for programs with integers.
 *
 * @param continuous solves any program without them
 * @param conic solves a subproblem of rows and cones
 */
public record IntegerRoute(Function<Task, EngineRun> continuous, Function<Task, EngineRun> conic)
    implements Route {
  /** The default gap with integers, as in HiGHS. */
  public static final double RELATIVE_GAP = 1e-4;

  static final String METHOD = "auto";

  @Override
  public boolean takesIntegers() {
    return true;
  }

  @Override
  public @Nullable Candidate candidate(Program program) {
    return refusal(program) != null
        ? null
        : new Candidate(Double.POSITIVE_INFINITY, (task, patience) -> new IntegerRun(task, this));
  }

  @Override
  public @Nullable String refusal(Program program) {
    if (!Highs.available()) {
      return "Whole numbers need the solver HiGHS, which this build lacks. Build the jar on Linux, on macOS with ARM, or on Windows.";
    }
    return program.domain() instanceof Box
        ? null
        : "With whole numbers the domain must be a box. Write the simplex or the ball as a constraint.";
  }

  /** With its integers fixed, a linear program is quickest by presolve and the simplex method. */
  EngineRun openFixed(Task task) {
    boolean linear =
        Linearity.of(task.program()) != Linearity.CURVED && !WholeTerms.any(task.program());
    return new HandOver(
        task,
        List.of(
            new HandOver.Stage(from -> linear ? new SimplexRun(from) : null),
            new HandOver.Stage(continuous)));
  }
}
