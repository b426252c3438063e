package dev.switchback.solve;

import dev.switchback.Internal;
import dev.switchback.method.Status;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A solve's answer. No number in it is NaN or infinite: a figure that overflowed is null.
 *
 * @param status null only in a study that has no claim to make yet
 * @param values of a formula's variables and outputs: numbers, in lists and maps
 * @param runs of a sweep, of which the other fields show the first that is not optimal, or the last
 */
public record Result(
    @Nullable Status status,
    @Nullable Limit limit,
    double[] x,
    @Nullable List<String> variables,
    @Nullable Double objective,
    @Nullable Double maxViolation,
    @Nullable Double lowerBound,
    @Nullable Double gap,
    @Nullable Certificate certificate,
    List<ConstraintReport> constraints,
    @Nullable List<Conflict> conflict,
    @Nullable Guarantee guarantee,
    @Nullable Online online,
    ResolvedMethod method,
    ResolvedReference reference,
    long iterations,
    long productiveSteps,
    double seconds,
    List<String> warnings,
    double @Nullable [] domainMultipliers,
    @Nullable Double totalMultiplier,
    @Nullable Double upperBound,
    @Nullable Map<String, @Nullable Object> values,
    @Nullable Map<String, Double> parameters,
    @Nullable List<Result> runs) {

  /** Without the parts that only formulas have. */
  public Result(
      @Nullable Status status,
      @Nullable Limit limit,
      double[] x,
      @Nullable List<String> variables,
      @Nullable Double objective,
      @Nullable Double maxViolation,
      @Nullable Double lowerBound,
      @Nullable Double gap,
      @Nullable Certificate certificate,
      List<ConstraintReport> constraints,
      @Nullable List<Conflict> conflict,
      @Nullable Guarantee guarantee,
      @Nullable Online online,
      ResolvedMethod method,
      ResolvedReference reference,
      long iterations,
      long productiveSteps,
      double seconds,
      List<String> warnings,
      double @Nullable [] domainMultipliers,
      @Nullable Double totalMultiplier) {
    this(
        status,
        limit,
        x,
        variables,
        objective,
        maxViolation,
        lowerBound,
        gap,
        certificate,
        constraints,
        conflict,
        guarantee,
        online,
        method,
        reference,
        iterations,
        productiveSteps,
        seconds,
        warnings,
        domainMultipliers,
        totalMultiplier,
        null,
        null,
        null,
        null);
  }

  /** Likewise, and without the domain's multipliers. */
  public Result(
      @Nullable Status status,
      @Nullable Limit limit,
      double[] x,
      @Nullable List<String> variables,
      @Nullable Double objective,
      @Nullable Double maxViolation,
      @Nullable Double lowerBound,
      @Nullable Double gap,
      @Nullable Certificate certificate,
      List<ConstraintReport> constraints,
      @Nullable List<Conflict> conflict,
      @Nullable Guarantee guarantee,
      @Nullable Online online,
      ResolvedMethod method,
      ResolvedReference reference,
      long iterations,
      long productiveSteps,
      double seconds,
      List<String> warnings) {
    this(
        status,
        limit,
        x,
        variables,
        objective,
        maxViolation,
        lowerBound,
        gap,
        certificate,
        constraints,
        conflict,
        guarantee,
        online,
        method,
        reference,
        iterations,
        productiveSteps,
        seconds,
        warnings,
        null,
        null);
  }

  /** The same, with further warnings in front. */
  @Internal
  public Result withWarnings(List<String> first) {
    List<String> all = Stream.concat(first.stream(), warnings.stream()).distinct().toList();
    return withRuns(runs, limit, iterations, productiveSteps, seconds, all);
  }

  /** The same answer with another claim, under these tolerances. */
  @Internal
  public Result withStatus(Status status, ResolvedMethod method) {
    return new Result(
        status,
        limit,
        x,
        variables,
        objective,
        maxViolation,
        lowerBound,
        gap,
        certificate,
        constraints,
        conflict,
        guarantee,
        online,
        method,
        reference,
        iterations,
        productiveSteps,
        seconds,
        warnings,
        domainMultipliers,
        totalMultiplier,
        upperBound,
        values,
        parameters,
        runs);
  }

  /** The same answer, standing for a sweep with these runs and totals. */
  @Internal
  public Result withRuns(
      @Nullable List<Result> runs,
      @Nullable Limit limit,
      long iterations,
      long productiveSteps,
      double seconds,
      List<String> warnings) {
    return new Result(
        status,
        limit,
        x,
        variables,
        objective,
        maxViolation,
        lowerBound,
        gap,
        certificate,
        constraints,
        conflict,
        guarantee,
        online,
        method,
        reference,
        iterations,
        productiveSteps,
        seconds,
        warnings,
        domainMultipliers,
        totalMultiplier,
        upperBound,
        values,
        parameters,
        runs);
  }

  /** What ended a run early. */
  public enum Limit {
    TIME,
    ITERATIONS,
    CANCELLED
  }

  /** Where a lower bound holds. */
  public enum Scope {
    GLOBAL,
    WITHIN_RADIUS
  }

  /** The scope of the lower bound, with its Euclidean ball unless it is global. */
  public record Certificate(Scope scope, double @Nullable [] center, @Nullable Double radius) {}

  /** A constraint's rows at x. Values are null if they overflow, multipliers without a bound. */
  public record ConstraintReport(
      String name,
      double @Nullable [] values,
      double @Nullable [] multipliers,
      @Nullable List<String> labels) {
    public ConstraintReport(
        String name, double @Nullable [] values, double @Nullable [] multipliers) {
      this(name, values, multipliers, null);
    }
  }

  /** A row that takes part in a proof of infeasibility. */
  public record Conflict(String name, int row, @Nullable String label) {
    public Conflict(String name, int row) {
      this(name, row, null);
    }
  }

  /** What the theorem promises of f(x) − f*, unless it is the online one, and of the violation. */
  public record Guarantee(@Nullable Double objectiveGap, double violation, boolean inExpectation) {}

  /** The online method's record. The regret bound is the paper's κ. */
  public record Online(long rounds, @Nullable Double meanLoss, @Nullable Double regretBound) {}
}
