package dev.switchback.solve.plan;

import dev.switchback.function.structure.Piece;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Cost;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.HandOver;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.InteriorEngine;
import dev.switchback.method.level.LevelCost;
import dev.switchback.method.level.LevelEngine;
import dev.switchback.solve.MethodType;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code auto}. It starts with the engine whose estimate is lower. If that one stalls,
 * overruns or finds no memory, the other takes over from the best point and bound.
 */
final class AutoEngine implements Engine {
  /**
   * The interior method keeps what it should solve in so few seconds, as it gives x more digits.
   */
  private static final double NEGLIGIBLE = 2e-3;

  /** An engine has overrun once it needs so many times its own estimate, and the other's too. */
  private static final double OVERRUN = 2;

  /** A job is admitted with at most so much for the level method, which may never run. */
  private static final long ADMITTED_BYTES = 32 << 20;

  private final Engine level = new LevelEngine();
  private final Engine interior = new InteriorEngine();

  @Override
  public String name() {
    return MethodType.AUTO.label();
  }

  @Override
  public @Nullable String refusal(Program program) {
    return interior.refusal(program) == null ? null : level.refusal(program);
  }

  @Override
  public long memoryBytes(ProgramShape shape) {
    return Math.max(
        interior.memoryBytes(shape), Math.min(ADMITTED_BYTES, level.memoryBytes(shape)));
  }

  @Override
  public Cost cost(Program program) {
    return first(program).cost(program);
  }

  @Override
  public Engine first(Program program) {
    if (level.refusal(program) != null) {
      return interior;
    }
    if (interior.refusal(program) != null) {
      return level;
    }
    double seconds = interior.cost(program).seconds();
    return seconds <= Math.max(NEGLIGIBLE, level.cost(program).seconds()) ? interior : level;
  }

  @Override
  public EngineRun open(Task task) {
    Program program = task.program();
    if (level.refusal(program) != null || interior.refusal(program) != null) {
      return first(program).open(task);
    }
    LevelCost cuts = LevelCost.of(program);
    double factors = interior.cost(program).seconds();
    Function<Task, @Nullable EngineRun> levelRun =
        from -> granted(from, cuts.bytes()) ? level.open(from) : null;
    if (first(program).equals(level) || startWillDo(task)) {
      double steps = cuts.steps() * Math.max(OVERRUN, factors / cuts.seconds());
      return new HandOver(
          task,
          List.of(
              new HandOver.Stage(levelRun, (long) steps),
              new HandOver.Stage(interior::open),
              new HandOver.Stage(levelRun)));
    }
    Engine impatient = new InteriorEngine(OVERRUN * Math.max(factors, cuts.seconds()));
    return new HandOver(
        task,
        List.of(
            new HandOver.Stage(impatient::open),
            new HandOver.Stage(levelRun, (long) (5 * OVERRUN * cuts.steps())),
            new HandOver.Stage(interior::open)));
  }

  /** With nothing to minimise, the level method keeps a feasible start, as users expect. */
  private static boolean startWillDo(Task task) {
    Program program = task.program();
    return Piece.of(program.objective(), program.dimension()).isEmpty()
        && task.verifier().measure(task.start()).feasible();
  }

  private static boolean granted(Task task, long bytes) {
    return bytes <= ADMITTED_BYTES || task.memory().reserve(bytes - ADMITTED_BYTES, 0);
  }
}
