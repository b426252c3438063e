package dev.switchback.method.fewpass;

import dev.switchback.function.LinearTerm;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Cost;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.ProgramShape;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.Substitution;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program with tall terms. See {@link FewPassRun}.
 *
 * @param inner solves the small programs
 */
public record FewPassEngine(Engine inner) implements Engine {
  /** Whether the program has a tall term. */
  public static boolean isNeededBy(Program program) {
    return !Substitution.tallTerms(program).isEmpty();
  }

  @Override
  public String name() {
    return inner.name();
  }

  @Override
  public @Nullable String refusal(Program program) {
    return inner.refusal(withoutTallTerms(program));
  }

  /** The tall terms count the rows that they keep as their own memory. */
  @Override
  public long memoryBytes(ProgramShape shape) {
    return inner.memoryBytes(shape);
  }

  /** Without the passes, which no engine could save. */
  @Override
  public Cost cost(Program program) {
    return inner.cost(withoutTallTerms(program));
  }

  @Override
  public Engine first(Program program) {
    return new FewPassEngine(inner.first(withoutTallTerms(program)));
  }

  private static Program withoutTallTerms(Program program) {
    return Substitution.of(
        program,
        new double[program.dimension()],
        (term, x) -> new LinearTerm(new double[x.length], 0));
  }

  @Override
  public void watch(Program program, BooleanSupplier interrupted) {
    Substitution.tallTerms(program).forEach(term -> term.interruptWhen(interrupted));
  }

  @Override
  public EngineRun open(Task task) {
    return new FewPassRun(inner, task);
  }
}
