package dev.switchback.model.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An answer in the user's terms. A result shows NaN and ±∞ as null.
 *
 * @param values each variable, then each output
 * @param objective as the user wrote it, so the maximised value under {@code maximize}
 */
public record Readout(
    List<NamedArray> values,
    double objective,
    double maxViolation,
    List<ConstraintValues> constraints,
    List<String> warnings) {

  /**
   * A user's constraint at the answer. Multipliers are null without a bound.
   *
   * @param limits each entry's nearer bound
   * @param slacks the room to it
   * @param sizes the magnitude of the two sides that each slack is the difference of
   */
  public record ConstraintValues(
      NamedArray values,
      double @Nullable [] multipliers,
      double[] limits,
      double[] slacks,
      double[] sizes) {}
}
