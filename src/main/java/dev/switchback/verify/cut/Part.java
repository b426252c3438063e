package dev.switchback.verify.cut;

import dev.switchback.function.SumTerm;
import dev.switchback.method.LinearConstraint;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One function that cuts are made of: its cuts plus its exact terms lie below it. The objective,
 * each constraint, and what a box cannot say of the domain are all parts.
 */
public final class Part {
  /** In place of a constraint's index. */
  public static final int NONE = -1;

  /** The position among the parts. The objective is first. */
  public final int index;

  /** The position among the user's constraints, or {@link #NONE}. */
  public final int constraint;

  /** What is known only through evaluations. */
  public final @Nullable SumTerm evaluated;

  public final @Nullable ExactPart exact;

  /** Linear rows, each of whose cuts holds its own bound. */
  public final @Nullable LinearConstraint rows;

  /** The most that the function may be; 0 for the objective and for linear rows. */
  public final double bound;

  Part(
      int index,
      int constraint,
      @Nullable SumTerm evaluated,
      @Nullable ExactPart exact,
      @Nullable LinearConstraint rows,
      double bound) {
    this.index = index;
    this.constraint = constraint;
    this.evaluated = evaluated;
    this.exact = exact;
    this.rows = rows;
    this.bound = bound;
  }

  /**
   * Stands for this part in a cut that already holds its exact terms. No proof takes such a cut.
   */
  Part withoutExactTerms() {
    return new Part(index, constraint, evaluated, null, rows, bound);
  }

  public boolean isObjective() {
    return index == 0;
  }

  /** The variables with an exact ℓ1 term. */
  public long kinks() {
    return exact == null ? 0 : Arrays.stream(exact.l1()).filter(factor -> factor > 0).count();
  }

  public double exactValue(double[] x) {
    return exact == null ? 0 : exact.value(x);
  }
}
