package dev.switchback.method.engine;

import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Program;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A way to solve programs. It offers points and evidence to its task's verifier, and assigns no
 * status. An engine keeps no state between runs, so any thread may call it.
 */
public interface Engine {
  /** The {@code method.type} of the routes that use each term's formula. */
  String INTERIOR = "interior";

  /** The name in a result's {@code method.type}. */
  String name();

  /** Why it cannot take the program, with a remedy, or null if it can. */
  @Nullable String refusal(Program program);

  /** The memory to admit a job by before its data are loaded, beside that of the data. */
  long memoryBytes(ProgramShape shape);

  /** What a run on a program that it takes would cost. This must be cheap beside the run. */
  Cost cost(Program program);

  /**
   * Tells terms whose evaluation is long what ends it. The driver calls it before it evaluates any.
   */
  default void watch(Program program, BooleanSupplier interrupted) {}

  /** The engine that a run would start with. */
  default Engine first(Program program) {
    return this;
  }

  /** Opens a run, which the caller closes. Long set-up polls the task's interruption. */
  EngineRun open(Task task);

  /**
   * Opens a run that a client drives, one evaluation a step.
   *
   * @param valueError how far the true objective may lie above a reported value
   */
  default EngineRun openForClient(Task task, double valueError) {
    return open(task);
  }

  /** The refusal of an engine that takes no integers, or null if the program has none. */
  static @Nullable String refusalOfIntegers(String name, Program program) {
    return program.integers().length == 0
        ? null
        : "The %s method takes no integer variables. Leave out the method and the reference, and post a job."
            .formatted(name);
  }

  /** The refusal of an engine that takes everything but cones. */
  static @Nullable String refusalOfCones(String name, Program program) {
    return program.constraints().stream()
        .filter(ConeConstraint.class::isInstance)
        .findFirst()
        .map(
            cone ->
                "The %s method takes no cone constraint, such as \"%s\". Post a job with the interior method, or write it as a convex constraint."
                    .formatted(name, cone.name()))
        .orElse(null);
  }
}
