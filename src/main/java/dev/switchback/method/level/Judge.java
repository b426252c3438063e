package dev.switchback.method.level;

import dev.switchback.method.Bound;
import dev.switchback.method.Tolerance;
import org.jspecify.annotations.Nullable;

/** Decides what the best point and the certificate allow to be claimed. */
record Judge(Tolerance tolerance, Merit merit, Certificate certificate, Scale scale) {

  /** The gap allowed at the centre. It is never 0, so that the level stays below the merit. */
  double allowed() {
    double objective = merit.centre().objective();
    return Math.max(tolerance.gapAllowed(objective), Math.max(1e-300, 4 * Math.ulp(objective)));
  }

  /** A lower bound that would close the gap. */
  double target() {
    double objective = merit.best().objective();
    return objective - 0.999 * tolerance.gapAllowed(objective);
  }

  double gap() {
    return merit.value() - certificate.value();
  }

  /**
   * Optimal by the global bound, with a violation too small to have bought the objective anything.
   * Otherwise raises the penalties until a centre that falls short shows a gap.
   */
  @Nullable Outcome closed() {
    do {
      if (met() && certificate.price(merit.best()) <= allowed()) {
        return Outcome.optimal(certificate.global());
      }
    } while (gap() <= allowed() && merit.stiffen());
    return null;
  }

  /** Optimal by a bound that holds out to the horizon. */
  @Nullable Outcome closedToHorizon() {
    double horizon = scale.horizon(merit.centre().x());
    return provedWithin(horizon) ? Outcome.optimal(certificate.within(horizon)) : null;
  }

  /** Optimal by the widest bound there is, if that reaches well beyond the points seen. */
  @Nullable Outcome closedNearby() {
    double[] centre = merit.centre().x();
    if (!provedWithin(scale.leastRadius(centre))) {
      return null;
    }
    double radius = Math.min(certificate.radiusAt(target()), scale.horizon(centre));
    return Outcome.optimalNearby(certificate.within(radius));
  }

  /** The most that can be claimed once progress has stopped. */
  Outcome stalled() {
    if (met()) {
      return Outcome.optimal(certificate.global());
    }
    Outcome nearby = closedNearby();
    if (nearby != null) {
      return nearby;
    }
    return missesByRounding()
        ? Outcome.tooTight(bound(), merit.centre().violation())
        : Outcome.stalled(bound(), merit.hasFeasible());
  }

  /**
   * Whether the centre breaks the tolerance, yet is as feasible as numbers of its size can show.
   */
  boolean missesByRounding() {
    Trial centre = merit.centre();
    return centre.violation() > tolerance.violation() && scale.withinRounding(centre);
  }

  /** The global bound, or else one within the least radius. */
  @Nullable Bound bound() {
    Bound global = certificate.global();
    return global != null ? global : certificate.within(scale.leastRadius(merit.centre().x()));
  }

  private boolean met() {
    Trial best = merit.best();
    return tolerance.met(best.objective(), certificate.value(), best.violation());
  }

  private boolean provedWithin(double radius) {
    return merit.hasFeasible() && certificate.radiusAt(target()) >= radius;
  }
}
