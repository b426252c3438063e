package dev.switchback.verify;

import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the user should know about a verdict. */
final class Warnings {
  /** A wider gap does not look like 0 in ordinary units. It decides a warning, and no claim. */
  private static final double VISIBLE = 1e-4;

  static final String HIDDEN_VIOLATION =
      "Huge terms cancel in a constraint, so rounding hides a violation that is large enough to change the objective. See maxViolation, and use a smaller coefficient, such as the tightest big M.";

  private Warnings() {}

  /** What a ray rests on, if that is less than a proof. */
  static List<String> ofRay(RayCheck.@Nullable Ray ray) {
    if (ray == null) {
      return List.of(
          "The objective still falls at a point 1e12 times beyond the data, but no ray proves that it falls for ever. Bounds on the variables would settle it.");
    }
    return ray.inexact()
        ? List.of(
            "Along the ray, some rows stay level only to 12 digits, so they may end it very far away. Bounds on the variables would settle it.")
        : List.of();
  }

  /** For a verdict with this status, where {@code granted} says whether its figures held. */
  static List<String> of(
      @Nullable Status status,
      boolean granted,
      TerminationCriteria.Finding finding,
      Measurement point,
      Tolerance tolerance,
      boolean nearlyDependent) {
    List<String> warnings = new ArrayList<>();
    if (finding.boundTooHigh() && status == Status.NUMERICAL_ERROR) {
      warnings.add(
          "The objective at x lies below its own lower bound by more than the gap allowed, or its violations are worth that much, so x is not shown to be optimal. Rescale the data, or give a smaller feasibilityTolerance.");
    } else if (!granted) {
      warnings.add(
          "The method reached its goal, but the figures computed afresh at x miss the tolerance."
              + " That is rounding or overflow: loosen the tolerance, or rescale the data.");
    }
    if (status == Status.OPTIMAL
        && finding.shortfall() == Assessment.Shortfall.GRADIENT
        && finding.local()) {
      warnings.add(
          "The gap is proved only within the certificate's radius. A search beyond it found neither a"
              + " better point nor a wider proof. Bounds on the variables would settle it.");
    }
    if (status == Status.OPTIMAL
        && finding.bound() != null
        && isCoarse(point.objective(), finding.bound().value(), finding.gapAllowed(), tolerance)) {
      warnings.add(
          "Large terms cancel in the objective, so rounding leaves a wider gap than was asked for. Centre the data, or write a huge penalty as a constraint.");
    }
    if (status == Status.GUARANTEED && point.violationRatio() > 1.000001) {
      warnings.add(
          "The theorem's bound on the violation holds, but feasibilityTolerance does not.");
    }
    if (nearlyDependent) {
      warnings.add(
          "Some columns are dependent to over ten digits, but not exactly, so a better point may lie"
              + " very far away. Centre them, above all before taking powers, or drop one.");
    }
    return warnings;
  }

  /** An objective that is itself about as small as its rounding is 0, and has no digits to lose. */
  private static boolean isCoarse(
      double objective, double bound, double gapAllowed, Tolerance tolerance) {
    return objective - bound > Allowances.SETTLED * tolerance.gapAllowed(objective)
        && (Math.abs(objective) > 10 * gapAllowed || objective - bound > VISIBLE);
  }
}
