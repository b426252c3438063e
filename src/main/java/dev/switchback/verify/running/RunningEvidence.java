package dev.switchback.verify.running;

import dev.switchback.method.Bound;
import org.jspecify.annotations.Nullable;

/**
 * The evidence of a switching method.
 *
 * @param ruleMet whether the steps have met the theorem's stopping rule
 * @param stepsValid whether no step cost more than its M allows
 * @param thetaRefuted whether a feasible point has shown Θ² to be too small
 */
public record RunningEvidence(
    RunningCertificate certificate,
    Theorem theorem,
    boolean ruleMet,
    boolean stepsValid,
    boolean thetaRefuted) {
  /** What the theorem is about. */
  public enum Theorem {
    MINIMUM,
    EXPECTED_MINIMUM,
    REGRET
  }

  /** The bound to report beside an objective. The online loss changes, so it has none. */
  public @Nullable Bound bound(double objective, double gapAllowed) {
    return theorem == Theorem.REGRET
        ? null
        : certificate.report(thetaRefuted || objective - certificate.globalBound() <= gapAllowed);
  }

  /** Whether the bound's multipliers price every violation, as no constraint's reach is used. */
  public boolean pricesViolations() {
    return certificate.premises().provedBy() == null;
  }

  /** Whether the theorem applies, and an answer with these figures keeps its promise. */
  public boolean guarantees(double objective, double violation) {
    return ruleMet
        && stepsValid
        && !thetaRefuted
        && violation <= certificate.premises().threshold() * (1 + RunningCertificate.SLACK)
        && (theorem == Theorem.REGRET || Double.isFinite(objective))
        && (theorem != Theorem.MINIMUM || certificate.confirmsTheorem());
  }
}
