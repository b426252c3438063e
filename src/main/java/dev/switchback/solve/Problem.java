package dev.switchback.solve;

import dev.switchback.method.Program;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A program with the user's settings. Each value is already known to lie in its own range and each
 * array to have the right length; {@link Planner} checks how they go together.
 *
 * @param variables the variables' names, if they have any
 */
public record Problem(
    Program program,
    @Nullable List<String> variables,
    MethodSettings method,
    ReferenceSettings reference,
    Accuracy accuracy,
    double @Nullable [] start,
    Limits limits) {

  /** The program with every setting at its default. */
  public static Problem of(Program program) {
    return new Problem(
        program,
        null,
        MethodSettings.DEFAULT,
        ReferenceSettings.AUTO,
        Accuracy.DEFAULT,
        null,
        Limits.DEFAULT);
  }

  Problem withoutDelta() {
    Accuracy exact =
        new Accuracy(
            accuracy.epsilon(), 0, accuracy.relativeGap(), accuracy.feasibilityTolerance());
    return new Problem(program, variables, method, reference, exact, start, limits);
  }

  /** The same settings for another program on the same variables. */
  public Problem with(Program other) {
    return new Problem(other, variables, method, reference, accuracy, start, limits);
  }
}
