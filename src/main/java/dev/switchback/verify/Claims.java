package dev.switchback.verify;

import dev.switchback.function.Selection;
import dev.switchback.method.Bound;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.verify.cut.ArgumentRows;
import dev.switchback.verify.data.Dependence;
import dev.switchback.verify.running.RunningEvidence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The evidence that has passed its checks, and the status that it gives a point. */
final class Claims {
  @Nullable FarkasCertificate farkas;
  RayCheck.@Nullable Ray ray;
  @Nullable RunningEvidence running;

  /** Whether the objective still falls at a feasible point far beyond the data. */
  boolean diverges;

  /** Whether a relaxation's proof met nearly dependent columns. */
  boolean nearlyDependent;

  private final TerminationCriteria criteria;
  private final Dependence dependence;

  Claims(TerminationCriteria criteria, Dependence dependence) {
    this.criteria = criteria;
    this.dependence = dependence;
  }

  /** A conflict is no reason to stop once a point has met the rows within their tolerance. */
  Assessment assess(Measurement point, boolean feasibleSeen) {
    TerminationCriteria.Finding finding = criteria.of(point, running);
    Status status = finding.optimal() ? Status.OPTIMAL : null;
    Assessment.Shortfall shortfall = finding.shortfall();
    if (farkas != null && !point.feasible() && !feasibleSeen) {
      status = Status.INFEASIBLE;
      shortfall = farkas.beyondTolerance() ? Assessment.Shortfall.NONE : shortfall;
    } else if (unbounded(point)) {
      status = Status.UNBOUNDED;
      shortfall = Assessment.Shortfall.NONE;
    }
    Bound bound = finding.bound();
    double value =
        finding.optimal() && bound != null ? bound.value() : criteria.bounds().value(point.x());
    return new Assessment(status, shortfall, point, value, finding.gapAllowed());
  }

  /** A logarithm's slope sinks below any tolerance, so its ray overrules a bound. */
  private boolean unbounded(Measurement point) {
    return (ray != null || diverges)
        && point.feasible()
        && point.objective() < Double.POSITIVE_INFINITY
        && ((ray != null && ray.sublinear()) || criteria.bounds().global(point.x()) == null);
  }

  @Nullable Bound bound(Measurement point) {
    return criteria.of(point, running).bound();
  }

  private boolean holds(Status asked, Measurement point, TerminationCriteria.Finding finding) {
    return switch (asked) {
      case OPTIMAL -> finding.optimal();
      case INFEASIBLE -> farkas != null && !(point.violation() <= 0);
      case UNBOUNDED -> unbounded(point);
      case GUARANTEED ->
          running != null
              && !finding.boundTooHigh()
              && running.guarantees(point.objective(), point.violation());
      case ASSUMPTION_FAILED, LIMIT_REACHED, NUMERICAL_ERROR -> true;
    };
  }

  /** See {@link Verifier#conclude}. */
  Verdict conclude(Measurement point, @Nullable Status asked) {
    TerminationCriteria.Finding finding = criteria.of(point, running);
    boolean misled = asked == Status.OPTIMAL && finding.local() && criteria.bounds().ballMisleads();
    boolean holds = asked == null || holds(asked, point, finding);
    Status status = holds && !misled ? asked : Status.NUMERICAL_ERROR;
    boolean dependent =
        (status == Status.NUMERICAL_ERROR && criteria.bounds().ballMisleads())
            || nearlyDependent
            || dependence.found();
    List<String> warnings =
        Warnings.of(status, holds || misled, finding, point, criteria.tolerance(), dependent);
    boolean infeasible = status == Status.INFEASIBLE;
    boolean unbounded = status == Status.UNBOUNDED;
    if (unbounded) {
      warnings.addAll(Warnings.ofRay(ray));
    } else if (status == Status.OPTIMAL
        && criteria.evaluator().roundingHidesViolation(point, finding.gapAllowed())) {
      warnings.add(Warnings.HIDDEN_VIOLATION);
    }
    // A point that violates nothing refutes a bound above it.
    boolean refuted = finding.boundTooHigh() && point.violation() <= 0;
    return new Verdict(
        status,
        point,
        criteria.evaluator().binding(point),
        infeasible || unbounded || refuted ? null : reported(point, finding),
        infeasible ? farkas : null,
        unbounded && ray != null ? ray.direction() : null,
        true,
        applied(point, finding.gapAllowed()),
        warnings);
  }

  /**
   * A root or a logarithm falls for ever with a slope below any tolerance. A closed gap shows that
   * the neglected residual is no such slope, and without one the bound is given on a ball.
   */
  private @Nullable Bound reported(Measurement point, TerminationCriteria.Finding finding) {
    Program program = criteria.program();
    boolean mayFall =
        !finding.optimal()
            && !finding.local()
            && finding.bound() != null
            && running == null
            && (program.constraints().stream().anyMatch(each -> !(each instanceof LinearConstraint))
                || !ArgumentRows.of(program.objective(), Selection.all(program.dimension()))
                    .isEmpty());
    return mayFall ? criteria.bounds().withoutNeglect(point.x()) : finding.bound();
  }

  /** The tolerances at the point, in the problem's own units. */
  private Tolerance applied(Measurement point, double gapAllowed) {
    Tolerance asked = criteria.tolerance();
    return new Tolerance(
        gapAllowed > asked.gapAllowed(point.objective())
            ? gapAllowed
            : criteria.allowances().gapFloor(point.objectiveMagnitude()),
        asked.relativeGap(),
        Math.max(asked.violation(), point.violationAllowed()));
  }
}
