package dev.switchback.method.interior;

import dev.switchback.method.Program;
import dev.switchback.method.engine.Cost;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.HandOver;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Task;
import dev.switchback.method.engine.Workload;
import dev.switchback.method.newton.NewtonPath;
import dev.switchback.method.sifting.SiftingRun;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The interior-point method as an engine.
 *
 * @param patience a run gives up after its set-up if the factor shows that it needs more seconds
 */
public record InteriorEngine(double patience) implements Engine {
  public static final String NAME = "interior";

  public InteriorEngine() {
    this(Double.POSITIVE_INFINITY);
  }

  @Override
  public String name() {
    return NAME;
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

  @Override
  public Cost cost(Program program) {
    ProgramShape shape = new ProgramShape(program.dimension(), program.rows(), 0);
    return new Cost(
        Math.min(NewtonPath.seconds(program), InteriorCost.seconds(program)), memoryBytes(shape));
  }

  @Override
  public EngineRun open(Task task) {
    Function<Task, EngineRun> inner = from -> new ConicRun(from, patience, false);
    return new HandOver(
        task,
        List.of(
            new HandOver.Stage(from -> NewtonPath.open(from, NAME, inner)),
            new HandOver.Stage(from -> SiftingRun.open(from, NAME, inner)),
            new HandOver.Stage(from -> new ConicRun(from, patience, true))));
  }
}
