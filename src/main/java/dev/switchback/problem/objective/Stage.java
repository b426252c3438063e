package dev.switchback.problem.objective;

import dev.switchback.method.Status;
import dev.switchback.model.Objectives.Fraction;
import dev.switchback.solve.ResolvedMethod;
import dev.switchback.solve.Result;
import java.util.List;
import java.util.Objects;

/**
 * One solve. Its figures are those of the blend that it minimised.
 *
 * @param fractions each objective's p and q at its point
 * @param bound −∞ without one
 */
record Stage(Result result, List<Fraction> fractions, double value, double bound) {

  Status status() {
    return Objects.requireNonNull(result.status());
  }

  boolean isFeasible() {
    return status() == Status.OPTIMAL
        || (status() != Status.INFEASIBLE && violation() <= result.method().feasibilityTolerance());
  }

  double violation() {
    return Objects.requireNonNullElse(result.maxViolation(), Double.POSITIVE_INFINITY);
  }

  /** Its bound, unless that holds only in a ball which the verifier did not find large enough. */
  double trustedBound() {
    Result.Certificate scope = result.certificate();
    return status() == Status.OPTIMAL || (scope != null && scope.scope() == Result.Scope.GLOBAL)
        ? bound
        : Double.NEGATIVE_INFINITY;
  }

  /** The gap that it was allowed. */
  double allowed() {
    ResolvedMethod method = result.method();
    return Math.max(
        method.epsilon() + method.delta(),
        Double.isFinite(value) ? method.relativeGap() * Math.abs(value) : 0);
  }
}
