package dev.switchback.method.level;

import dev.switchback.Internal;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.RowTerm;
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

  /** Multiplications a second in products with the data, and in the projection. */
  private static final double DATA_RATE = 2e9;

  private static final double PROJECTION_RATE = 1e9;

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

  /** About three evaluations a variable, and a pivot for each linear row that binds. */
  @Override
  public Cost cost(Program program) {
    double n = program.dimension();
    double evaluations = 20 + 3 * n;
    double entries = 0;
    double rows = program.rows();
    for (PlacedTerm summand : PlacedTerm.summands(program.objective(), program.dimension())) {
      if (summand.term() instanceof RowTerm term) {
        entries += term.rows().matrix().entries();
        rows += term.rows().count();
      }
    }
    double pivots = 5 * evaluations + 10 * Math.min(program.rows(), 3 * n);
    double seconds = evaluations * entries / DATA_RATE + pivots * 6 * n * n / PROJECTION_RATE;
    return new Cost(
        seconds, LevelMethod.memoryBytes(program.dimension(), (long) rows, (long) entries));
  }

  @Override
  public EngineRun open(Task task) {
    return new LevelMethod(task.verifier(), task.start(), task.interrupted());
  }
}
