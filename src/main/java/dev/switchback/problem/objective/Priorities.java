package dev.switchback.problem.objective;

import dev.switchback.method.Status;
import dev.switchback.model.Objectives.Blend;
import dev.switchback.model.Objectives.Fraction;
import dev.switchback.model.Objectives.Objective;
import dev.switchback.model.Objectives.Ratio;
import dev.switchback.solve.Result;
import dev.switchback.solve.ResultDraft;
import dev.switchback.solve.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Optimises objectives in order. Each becomes a constraint of those after it, at the value that it
 * reached, so no weight is needed and each has a bound of its own.
 */
public final class Priorities {
  /**
   * A held objective leaves a set with no interior. It is given this share of its value, and then,
   * if a solve fails, these shares of what is left of its gap.
   */
  private static final double FIRST_SLACK = 1e-9;

  private static final double[] LATER_SLACKS = {0.01, 0.5};

  private final Solves solves;
  private final List<Objective> objectives;
  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private Priorities(Solves solves) {
    this.solves = solves;
    objectives = solves.objectives();
  }

  /**
   * Solves for each objective in turn, until one is not optimal.
   *
   * @throws ProblemException if a denominator can change its sign
   */
  public static Solution solve(Solves solves) {
    Priorities priorities = new Priorities(solves);
    do {
      priorities.outcomes.add(priorities.next());
    } while (priorities.outcomes.size() < priorities.objectives.size()
        && priorities.last().status() == Status.OPTIMAL);
    return solves.total(priorities.result());
  }

  private Outcome last() {
    return outcomes.get(outcomes.size() - 1);
  }

  private Outcome next() {
    Outcome outcome = attempt(0);
    for (int k = 0; k < LATER_SLACKS.length && !outcomes.isEmpty() && hasFailed(outcome); k++) {
      outcome = attempt(LATER_SLACKS[k]);
    }
    if (outcomes.isEmpty() || !hasFailed(outcome)) {
      return outcome;
    }
    // The point before is feasible, so a conflict only shows that the held set is too thin.
    return outcome.status() == Status.NUMERICAL_ERROR
        ? outcome
        : Outcome.unproved(Status.NUMERICAL_ERROR, last().point());
  }

  private boolean hasFailed(Outcome outcome) {
    return outcome.status() == Status.INFEASIBLE
        || outcome.status() == Status.NUMERICAL_ERROR
        || (outcome.status() == Status.OPTIMAL && !keepsEarlier(outcome.point(), outcomes.size()));
  }

  private Outcome attempt(double share) {
    int at = outcomes.size();
    List<Blend> held = IntStream.range(0, at).mapToObj(k -> hold(k, share)).toList();
    return objectives.get(at).ratio() == null
        ? Outcome.of(solves.solve(new Blend(at, 1, 0, 0), held, solves.accuracy()), at == 0)
        : new RatioSearch(solves, at, held).run();
  }

  /** The objective at most as large as at the latest point, which the next solve so has too. */
  private Blend hold(int k, double share) {
    Outcome own = outcomes.get(k);
    double reached = Math.max(value(k, last().point()), own.bound());
    double room = Math.max(0, limit(k) - reached);
    double level =
        reached + Math.max(share * room, Math.min(FIRST_SLACK * Math.abs(reached), room / 2));
    Ratio ratio = objectives.get(k).ratio();
    if (ratio == null) {
      return new Blend(k, 1, 0, -level);
    }
    double q = last().point().fractions().get(k).q();
    double ofQ = (ratio.offset() - level) / q;
    return new Blend(k, 1 / q, ratio.concave() ? ofQ : Math.max(0, ofQ), 0);
  }

  /** The most that still counts as optimal. As a constraint, it has a row's tolerance too. */
  private double limit(int k) {
    Outcome own = outcomes.get(k);
    return Math.max(own.bound() + own.allowed(), value(k, own.point()))
        + own.point().result().method().feasibilityTolerance();
  }

  private boolean keepsEarlier(Stage stage, int count) {
    return stage.isFeasible()
        && IntStream.range(0, count).allMatch(k -> value(k, stage) <= limit(k));
  }

  /** What is minimised, at a solve's point. */
  private double value(int k, Stage stage) {
    Ratio ratio = objectives.get(k).ratio();
    Fraction own = stage.fractions().get(k);
    return ratio == null ? own.p() : own.q() > 0 ? ratio.offset() + own.p() / own.q() : Double.NaN;
  }

  /** The last objective's point, unless that is unproved and worse than the one before. */
  private Stage point() {
    int at = outcomes.size() - 1;
    Stage own = last().point();
    if (at == 0 || last().status() == Status.OPTIMAL || last().status() == Status.UNBOUNDED) {
      return own;
    }
    Stage before = outcomes.get(at - 1).point();
    return keepsEarlier(own, at) && value(at, own) < value(at, before) ? own : before;
  }

  /** The point's values, with the first objective's bound and multipliers. */
  private Result result() {
    Stage point = point();
    Status status = last().status();
    Stage proof = outcomes.get(0).proof();
    warnings.addAll(point.result().warnings());
    for (Outcome outcome : outcomes) {
      warnings.addAll(outcome.proof() == null ? List.of() : outcome.proof().result().warnings());
      warnings.addAll(outcome.warnings());
    }
    if (status != Status.OPTIMAL && outcomes.size() > 1) {
      warnings.add(
          "The objectives before line %d are optimal, and the one in that line ended as %s."
              .formatted(objectives.get(outcomes.size() - 1).origin().line(), status));
    }
    List<Result.Priority> all =
        IntStream.range(0, objectives.size()).mapToObj(k -> report(k, point)).toList();
    return point
        .result()
        .edited(
            result -> {
              result.status = status;
              result.objective = all.get(0).objective();
              result.lowerBound = all.get(0).lowerBound();
              result.upperBound = all.get(0).upperBound();
              result.gap = all.get(0).gap();
              result.objectives = all.size() > 1 ? all : null;
              result.warnings = warnings.stream().distinct().toList();
              result.ray = status == Status.UNBOUNDED ? result.ray : null;
              result.costRanges = null;
              takeEvidence(result, proof == null ? null : proof.result());
            });
  }

  private void takeEvidence(ResultDraft result, @Nullable Result proof) {
    List<Result.ConstraintReport> own = result.constraints;
    result.constraints =
        IntStream.range(0, own.size())
            .mapToObj(
                c ->
                    own.get(c)
                        .withMultipliersOf(
                            proof == null
                                ? new Result.ConstraintReport("", null, null)
                                : proof.constraints().get(c)))
            .toList();
    result.domainMultipliers = proof == null ? null : proof.domainMultipliers();
    result.totalMultiplier = proof == null ? null : proof.totalMultiplier();
    result.certificate = proof == null ? null : proof.certificate();
    Result.Certificate scope = result.certificate;
    if (scope != null && outcomes.stream().map(Outcome::proof).anyMatch(Priorities::isUnchecked)) {
      result.certificate =
          new Result.Certificate(scope.scope(), scope.center(), scope.radius(), false);
    }
  }

  private static boolean isUnchecked(@Nullable Stage proof) {
    Result.Certificate scope = proof == null ? null : proof.result().certificate();
    return scope != null && Boolean.FALSE.equals(scope.checked());
  }

  private Result.Priority report(int k, Stage point) {
    Objective objective = objectives.get(k);
    Outcome own = k < outcomes.size() ? outcomes.get(k) : null;
    double value = value(k, point);
    double bound = own == null ? Double.NEGATIVE_INFINITY : own.bound();
    Double shown = finite(objective.signed(bound));
    return new Result.Priority(
        Objects.requireNonNull(objective.origin().line()),
        own == null ? null : own.status(),
        finite(objective.signed(value)),
        objective.maximize() ? null : shown,
        objective.maximize() ? shown : null,
        finite(Math.max(0, value - bound)));
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
