package dev.switchback.verify;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import dev.switchback.verify.running.RunningEvidence;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides, from one point and the bounds so far, whether the point is optimal and in what scope.
 */
record TerminationCriteria(
    Program program,
    Tolerance tolerance,
    double valueError,
    Allowances allowances,
    PointEvaluator evaluator,
    LowerBounds bounds) {
  /** The share of the gap allowed that a radius may use up, so that rounding cannot pass it. */
  private static final double USED = 0.999;

  /** Violations that are worth so many times the gap allowed stop the claim. */
  private static final double MAGNIFIED = 10;

  /**
   * What holds of a point.
   *
   * @param bound the one to report
   * @param boundTooHigh whether the point is feasible, yet too far below that bound
   */
  record Finding(
      boolean optimal,
      Assessment.Shortfall shortfall,
      @Nullable Bound bound,
      double gapAllowed,
      boolean boundTooHigh) {
    /** Whether the bound holds only within a ball. */
    boolean local() {
      return bound != null && bound.region() != null;
    }
  }

  /** The bound that would end a run at a point with this objective. */
  static double target(double objective, double gapAllowed) {
    return objective - USED * gapAllowed;
  }

  Finding of(Measurement point, @Nullable RunningEvidence running) {
    double allowed = allowances.gap(point.objective(), point.objectiveMagnitude());
    if (running != null) {
      return ofRunningSums(point, running, allowed);
    }
    Finding strict = within(point, allowed);
    double zero = allowances.zeroGap(point.objective(), point.objectiveMagnitude());
    if (strict.optimal() || zero <= allowed) {
      return strict;
    }
    Finding settled = within(point, zero);
    return settled.optimal() && !evaluator.hasPositiveTerm(point.x())
        ? new Finding(true, strict.shortfall(), settled.bound(), zero, false)
        : strict;
  }

  private Finding within(Measurement point, double allowed) {
    double[] x = point.x();
    Bound global = bounds.global(x);
    double radius = bounds.radiusAt(x, target(point.objective(), allowed));
    boolean everywhere = global != null && point.objective() - global.value() <= allowed;
    Bound bound =
        everywhere
            ? global
            : radius >= DomainMinimum.NEAR
                ? bounds.within(x, Math.min(radius, DomainMinimum.HORIZON))
                : null;
    if (bound == null || !point.feasible() || !Double.isFinite(point.objective())) {
      Assessment.Shortfall shortfall =
          !point.feasible()
              ? Assessment.Shortfall.VIOLATION
              : radius > 0 ? Assessment.Shortfall.GRADIENT : Assessment.Shortfall.GAP;
      return new Finding(false, shortfall, bounds.widest(x), allowed, false);
    }
    double price = price(point, bound);
    boolean magnified = tolerance.scaledViolation() && price > MAGNIFIED * allowed;
    if (magnified || breaksWeakDuality(point, bound, allowed)) {
      return new Finding(false, Assessment.Shortfall.VIOLATION, bound, allowed, true);
    }
    Assessment.Shortfall shortfall =
        price > allowed
            ? Assessment.Shortfall.VIOLATION
            : everywhere || radius >= DomainMinimum.HORIZON
                ? Assessment.Shortfall.NONE
                : Assessment.Shortfall.GRADIENT;
    return new Finding(true, shortfall, bound, allowed, false);
  }

  /** A bound that rests on Θ² has the user's own radius. A point beyond it may lie below it. */
  private Finding ofRunningSums(Measurement point, RunningEvidence running, double allowed) {
    Bound bound = running.bound(point.objective(), allowed);
    if (bound != null
        && bound.region() != null
        && !(Vectors.isFinite(bound.region().center()) && bound.region().radius() >= 0)) {
      bound = null;
    }
    if (bound == null || !Double.isFinite(bound.value() + point.objective())) {
      return new Finding(false, Assessment.Shortfall.GAP, bound, allowed, false);
    }
    boolean tooHigh =
        bound.region() == null
            && (point.violation() <= 0 || running.pricesViolations())
            && breaksWeakDuality(point, bound, allowed);
    Assessment.Shortfall shortfall =
        tooHigh || !point.feasible()
            ? Assessment.Shortfall.VIOLATION
            : point.objective() - bound.value() <= allowed
                ? Assessment.Shortfall.NONE
                : Assessment.Shortfall.GAP;
    return new Finding(shortfall == Assessment.Shortfall.NONE, shortfall, bound, allowed, tooHigh);
  }

  /**
   * Weak duality gives f(x) + Σ |y_i|·excess_i ≥ bound. So f(x) may lie below the bound by the
   * violations' price, but only a user's own feasibility tolerance permits that.
   */
  private boolean breaksWeakDuality(Measurement point, Bound bound, double allowed) {
    double permitted = tolerance.scaledViolation() ? 0 : price(point, bound);
    if (valueError > 0) {
      permitted +=
          valueError * (1 + Arrays.stream(bound.multipliers()).mapToDouble(Vectors::sumAbs).sum());
    }
    return bound.value() - point.objective() > allowed + permitted;
  }

  /** Σ |y_i|·excess_i: what the point's violations are worth at the bound's multipliers. */
  private double price(Measurement point, Bound bound) {
    double price = 0;
    for (int k = 0; k < point.values().length && point.violation() > 0; k++) {
      double[] values = point.values()[k];
      for (int i = 0; i < values.length; i++) {
        double excess = program.constraints().get(k).excess(i, values[i]);
        price += excess > 0 ? excess * Math.abs(bound.multipliers()[k][i]) : 0;
      }
    }
    return price;
  }
}
