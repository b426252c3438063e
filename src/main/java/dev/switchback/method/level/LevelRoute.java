package dev.switchback.method.level;

import dev.switchback.Internal;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Route;
import org.jspecify.annotations.Nullable;

/** The level method, as a row of the route table. */
@Internal
public final class LevelRoute implements Route {
  private final Engine engine = new LevelEngine();

  @Override
  public @Nullable Candidate candidate(Program program) {
    if (refusal(program) != null) {
      return null;
    }
    LevelCost cost = LevelCost.of(program);
    return new Candidate(
        cost.seconds(), cost.steps(), cost.bytes(), (task, patience) -> engine.open(task));
  }

  @Override
  public @Nullable String refusal(Program program) {
    return engine.refusal(program);
  }

  @Override
  public long memoryBytes(ProgramShape shape) {
    return engine.memoryBytes(shape);
  }
}
