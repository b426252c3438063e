package dev.switchback.solve.switching;

import dev.switchback.function.Rounds;
import dev.switchback.linalg.Machine;
import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Cost;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Task;
import dev.switchback.method.switching.Scheme;
import dev.switchback.method.switching.SwitchingMethod;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.ResolvedMethod;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A switching method with the constants of one problem.
 *
 * @param program the problem's own, or for an online job the one whose objective is a round's loss
 */
public record SwitchingEngine(
    MethodType type,
    ResolvedMethod method,
    Program program,
    Scheme scheme,
    @Nullable Rounds rounds,
    @Nullable Double worstCaseSteps)
    implements Engine {
  /** The most that is kept of the products of constraint rows. */
  private static final long GRAM_BYTES = 1 << 23;

  /** The memory of a run with so many rows, beside a few vectors. */
  public static long bytes(long rows) {
    return (long) Math.min(GRAM_BYTES, (double) Double.BYTES * rows * rows);
  }

  @Override
  public String name() {
    return type.label();
  }

  @Override
  public @Nullable String refusal(Program asked) {
    return Engine.refusalOfCones(name(), asked);
  }

  @Override
  public long memoryBytes(ProgramShape shape) {
    return bytes(shape.rows());
  }

  @Override
  public Cost cost(Program asked) {
    double steps = worstCaseSteps == null ? Double.POSITIVE_INFINITY : worstCaseSteps;
    return new Cost(steps * asked.dimension() * Machine.VARIABLE, bytes(asked.rows()));
  }

  @Override
  public SwitchingRun open(Task task) {
    return new SwitchingRun(this, loop(task.verifier().tolerance(), false, 0), task, false);
  }

  @Override
  public SwitchingRun openForClient(Task task, double valueError) {
    return new SwitchingRun(this, loop(task.verifier().tolerance(), true, valueError), task, true);
  }

  /** The bare loop, which with {@code remote} a client drives. */
  public SwitchingMethod loop(Tolerance tolerance, boolean remote, double valueError) {
    SwitchingMethod.Ending ending =
        new SwitchingMethod.Ending(tolerance, !"theorem".equals(method.stop()), remote, valueError);
    return switch (type) {
      case ONLINE -> SwitchingMethod.online(program, scheme, rounds);
      case STOCHASTIC ->
          SwitchingMethod.stochastic(
              program,
              scheme,
              ending,
              Objects.requireNonNull(method.batchSize()),
              Objects.requireNonNull(method.seed()));
      default -> SwitchingMethod.deterministic(program, scheme, ending);
    };
  }

  /** The rounds that meet the online method's stopping rule. */
  long horizon() {
    return rounds != null
        ? rounds.count()
        : Objects.requireNonNullElse(method.horizon(), Long.MAX_VALUE);
  }
}
