package dev.switchback.method.switching;

import dev.switchback.geometry.Reference;
import dev.switchback.method.RowId;
import dev.switchback.verify.running.Premises;
import org.jspecify.annotations.Nullable;

/**
 * The settled constants of a switching method.
 *
 * @param threshold the violation up to which a step is productive
 * @param firstViolated whether to step on the first row above the threshold, not on the worst
 * @param objectiveGap what the theorem promises of f − f*
 */
public record Scheme(
    Reference reference,
    double[] start,
    double threshold,
    boolean firstViolated,
    StepSizes steps,
    Theta theta,
    double objectiveGap) {

  Premises premises() {
    return new Premises(
        reference,
        start,
        theta.squared(),
        theta.assumed(),
        theta.proved(),
        theta.provedBy(),
        threshold,
        objectiveGap);
  }

  /**
   * Bounds on V(x*,x⁰).
   *
   * @param squared Θ², which the stopping rule uses
   * @param proved a bound that follows from the problem, or +∞
   * @param provedBy the constraint that the proof rests on, if any
   */
  public record Theta(double squared, double proved, @Nullable RowId provedBy) {

    /** Whether Θ² rests on the user's word. */
    public boolean assumed() {
      return squared < proved * (1 - 1e-12);
    }

    /** The credit at which the theorem's rule is met. Rounding must not cost one more step. */
    public double target() {
      return squared * (1 - 1e-12);
    }
  }
}
