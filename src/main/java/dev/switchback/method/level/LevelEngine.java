package dev.switchback.method.level;

import dev.switchback.Internal;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Cost;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Task;
import org.jspecify.annotations.Nullable;

/** The level method as an engine. */
@Internal
public final class LevelEngine implements Engine {
  static final String NAME = "level";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public @Nullable String refusal(Program program) {
    return Engine.refusalOfCones(NAME, program);
  }

  @Override
  public long memoryBytes(ProgramShape shape) {
    return LevelMethod.memoryBytes(shape.variables(), shape.rows(), shape.denseEntries());
  }

  @Override
  public Cost cost(Program program) {
    LevelCost cost = LevelCost.of(program);
    return new Cost(cost.seconds(), cost.bytes());
  }

  @Override
  public EngineRun open(Task task) {
    return new LevelMethod(task.verifier(), task.start(), task.interrupted());
  }
}
