package dev.switchback.method.level;

import dev.switchback.function.SumTerm;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One condition on the next point: its cuts, each plus the exact part, stay below a limit. The
 * objective, each constraint and what a box cannot say of the domain are all parts.
 */
final class Part {
  /** In place of a constraint's index. */
  static final int NONE = -1;

  /** The position among the parts. The objective is first. */
  final int index;

  /** The position among the user's constraints, or {@link #NONE}. */
  final int constraint;

  /** What is known only through evaluations. */
  final @Nullable SumTerm evaluated;

  final @Nullable ExactPart exact;

  /** The level for the objective, and the bound plus the slack for the others. */
  double limit;

  /** How far a constraint was relaxed, within the tolerance, to end a contradiction. */
  double slack;

  Part(
      int index,
      int constraint,
      @Nullable SumTerm evaluated,
      @Nullable ExactPart exact,
      double limit) {
    this.index = index;
    this.constraint = constraint;
    this.evaluated = evaluated;
    this.exact = exact;
    this.limit = limit;
  }

  boolean isObjective() {
    return index == 0;
  }

  /** The variables with an exact ℓ1 term. */
  long kinks() {
    return exact == null ? 0 : Arrays.stream(exact.l1()).filter(factor -> factor > 0).count();
  }

  double exactValue(double[] x) {
    return exact == null ? 0 : exact.value(x);
  }
}
