package dev.switchback.solve;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Constraint;
import dev.switchback.method.Method;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.switching.Scheme;
import dev.switchback.method.switching.SwitchingMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns an outcome into a result. Every claim passes the check against the figures at its point.
 *
 * @param valueError how far the true objective may lie above the figure, which widens the gap
 * @param violationError the same for the violation
 */
record Report(Plan plan, double valueError, double violationError) {

  Report(Plan plan) {
    this(plan, 0, 0);
  }

  Result result(Method source, Outcome claimed, Figures figures, long iterations, double seconds) {
    Outcome outcome = checked(claimed, figures);
    Standing standing = outcome.standing();
    Bound bound = standing.bound();
    double gap = Math.max(0, figures.objective() - outcome.lowerBound());
    List<String> warnings = new ArrayList<>(plan.warnings());
    warnings.addAll(standing.warnings());
    return new Result(
        outcome.status(),
        outcome.limit(),
        standing.x(),
        plan.problem().variables(),
        Figures.finite(figures.objective()),
        Figures.finite(figures.violation() + violationError),
        Figures.finite(outcome.lowerBound()),
        Figures.finite(gap + valueError),
        certificate(outcome),
        constraints(figures, bound),
        outcome.status() == Status.INFEASIBLE ? conflict(standing) : null,
        guarantee(outcome, figures, gap),
        plan.type() == MethodType.ONLINE ? online((SwitchingMethod) source, outcome) : null,
        plan.method().withValueError(valueError),
        plan.reference(),
        iterations,
        standing.productiveSteps(),
        seconds,
        warnings);
  }

  private Outcome checked(Outcome claimed, Figures figures) {
    Status status = claimed.status();
    Bound bound = claimed.standing().bound();
    boolean moot = status == Status.INFEASIBLE || status == Status.UNBOUNDED;
    Outcome outcome = moot || (bound != null && !usable(bound)) ? claimed.withoutBound() : claimed;
    Scheme scheme = plan.scheme();
    double promised = scheme == null ? 0 : scheme.threshold();
    // The online theorem is about the losses that were played, and not about the objective at x.
    Figures judged =
        plan.type() == MethodType.ONLINE
            ? new Figures(0, figures.values(), figures.violation())
            : figures;
    if (status != null
        && !Stopping.confirmed(status, judged, outcome.lowerBound(), plan.tolerance(), promised)) {
      return outcome.revised(
          Status.NUMERICAL_ERROR,
          "The method reached its goal, but the figures computed afresh at x miss the tolerance."
              + " That is rounding or overflow: loosen the tolerance, or rescale the data.");
    }
    if (status == Status.GUARANTEED
        && figures.violation() > plan.tolerance().violation() * 1.000001) {
      return outcome.revised(
          status, "The theorem's bound on the violation holds, but feasibilityTolerance does not.");
    }
    return outcome;
  }

  private static boolean usable(Bound bound) {
    Bound.Region region = bound.region();
    return Double.isFinite(bound.value())
        && (region == null || (Vectors.isFinite(region.center()) && region.radius() >= 0));
  }

  private static Result.@Nullable Certificate certificate(Outcome outcome) {
    Bound bound = outcome.standing().bound();
    if (bound == null && outcome.status() != Status.INFEASIBLE) {
      return null;
    }
    Bound.Region region = bound == null ? null : bound.region();
    return region == null
        ? new Result.Certificate(Result.Scope.GLOBAL, null, null)
        : new Result.Certificate(
            Result.Scope.WITHIN_RADIUS,
            region.center(),
            Math.min(Double.MAX_VALUE, region.radius()));
  }

  private List<Result.ConstraintReport> constraints(Figures figures, @Nullable Bound bound) {
    List<Constraint> constraints = plan.problem().program().constraints();
    return IntStream.range(0, constraints.size())
        .mapToObj(
            k ->
                new Result.ConstraintReport(
                    constraints.get(k).name(),
                    finite(figures.values()[k]),
                    bound == null ? null : finite(bound.multipliers()[k])))
        .toList();
  }

  private static double @Nullable [] finite(double[] values) {
    return Vectors.isFinite(values) ? values : null;
  }

  private List<Result.Conflict> conflict(Standing standing) {
    List<Constraint> constraints = plan.problem().program().constraints();
    return standing.conflict().stream()
        .map(row -> new Result.Conflict(constraints.get(row.constraint()).name(), row.row()))
        .toList();
  }

  /** An early stop keeps the theorem's promise where the certificate shows that it does. */
  private Result.@Nullable Guarantee guarantee(Outcome outcome, Figures figures, double gap) {
    Scheme scheme = plan.scheme();
    if (scheme == null) {
      return null;
    }
    boolean shown =
        outcome.status() == Status.OPTIMAL
            && gap <= scheme.objectiveGap()
            && figures.violation() <= scheme.threshold();
    if (outcome.status() != Status.GUARANTEED && !shown) {
      return null;
    }
    return new Result.Guarantee(
        plan.type() == MethodType.ONLINE
            ? null
            : Figures.finite(scheme.objectiveGap() + valueError),
        scheme.threshold() + valueError,
        plan.type() == MethodType.STOCHASTIC);
  }

  private static Result.Online online(SwitchingMethod loop, Outcome outcome) {
    Status status = outcome.status();
    boolean holds = status == null || status == Status.GUARANTEED || status == Status.LIMIT_REACHED;
    return new Result.Online(
        loop.productiveSteps(),
        Figures.finite(loop.meanValue()),
        holds && !loop.refuted() ? Figures.finite(loop.regretBound()) : null);
  }
}
