package dev.switchback.solve;

import dev.switchback.Internal;
import dev.switchback.method.Status;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A solve's answer. No number in it is NaN or infinite: a figure that overflowed is null.
 *
 * @param status null only in a study that has no claim to make yet
 * @param values of a formula's variables and outputs: numbers, in lists and maps
 * @param objectives of a model with several, in order. The other fields show the first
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
    @Nullable List<Result> runs,
    @Nullable List<FarkasMultipliers> farkas,
    @Nullable List<ConflictBound> conflictBounds,
    double @Nullable [] ray,
    @Nullable List<Range> costRanges,
    @Nullable Shapes shapes,
    @Nullable List<Priority> objectives) {
  /** Without the evidence for INFEASIBLE and UNBOUNDED, and without ranges. */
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
      @Nullable Double totalMultiplier,
      @Nullable Double upperBound,
      @Nullable Map<String, @Nullable Object> values,
      @Nullable Map<String, Double> parameters,
      @Nullable List<Result> runs) {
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
        upperBound,
        values,
        parameters,
        runs,
        null,
        null,
        null,
        null,
        null,
        null);
  }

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

  /** The same, but for what the edit changes. */
  @Internal
  public Result edited(Consumer<ResultDraft> edit) {
    ResultDraft draft = new ResultDraft(this);
    edit.accept(draft);
    return draft.result();
  }

  /** The same, with further warnings in front. */
  @Internal
  public Result withWarnings(List<String> first) {
    List<String> all = Stream.concat(first.stream(), warnings.stream()).distinct().toList();
    return edited(draft -> draft.warnings = all);
  }

  /** The same answer with another claim, under these tolerances. */
  @Internal
  public Result withStatus(Status status, ResolvedMethod method) {
    return edited(
        draft -> {
          draft.status = status;
          draft.method = method;
        });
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
    return edited(
        draft -> {
          draft.runs = runs;
          draft.limit = limit;
          draft.iterations = iterations;
          draft.productiveSteps = productiveSteps;
          draft.seconds = seconds;
          draft.warnings = warnings;
        });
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

  /**
   * The scope of the lower bound, with its Euclidean ball unless it is global.
   *
   * @param checked false if the verifier checked only the point; null in a result of release 0.2.0
   *     or before
   */
  public record Certificate(
      Scope scope, double @Nullable [] center, @Nullable Double radius, @Nullable Boolean checked) {
    public Certificate(Scope scope, double @Nullable [] center, @Nullable Double radius) {
      this(scope, center, radius, true);
    }
  }

  /**
   * A constraint's rows at x. Values are null if they overflow, multipliers without a bound.
   *
   * @param limits each row's nearer bound; null for a row that has none
   * @param slacks the room to that bound, negative if the row is violated
   * @param duals for cones, the dual vectors, one after another
   */
  public record ConstraintReport(
      String name,
      double @Nullable [] values,
      double @Nullable [] multipliers,
      @Nullable List<String> labels,
      @Nullable List<@Nullable Double> limits,
      @Nullable List<@Nullable Double> slacks,
      boolean @Nullable [] binding,
      double @Nullable [] duals,
      @Nullable List<Range> ranges) {
    @Internal
    public ConstraintReport withMultipliersOf(ConstraintReport other) {
      return new ConstraintReport(
          name, values, other.multipliers, labels, limits, slacks, binding, other.duals, null);
    }

    @Internal
    public ConstraintReport withRanges(@Nullable List<Range> rows) {
      return new ConstraintReport(
          name, values, multipliers, labels, limits, slacks, binding, duals, rows);
    }

    public ConstraintReport(
        String name,
        double @Nullable [] values,
        double @Nullable [] multipliers,
        @Nullable List<String> labels) {
      this(name, values, multipliers, labels, null, null, null, null, null);
    }

    public ConstraintReport(
        String name, double @Nullable [] values, double @Nullable [] multipliers) {
      this(name, values, multipliers, null);
    }
  }

  /**
   * One of several objectives, at the answer. Its bound holds among the points that keep the
   * objectives before it.
   *
   * @param line of the model
   * @param status of its own solves; null if they were not reached
   */
  public record Priority(
      int line,
      @Nullable Status status,
      @Nullable Double objective,
      @Nullable Double lowerBound,
      @Nullable Double upperBound,
      @Nullable Double gap) {}

  /** The values that a bound or a cost may take with the same basis. A null end is infinite. */
  public record Range(@Nullable Double from, @Nullable Double to) {}

  /**
   * One constraint's part in a proof of infeasibility, with the signs of a {@link
   * ConstraintReport}.
   */
  public record FarkasMultipliers(
      String name,
      double @Nullable [] multipliers,
      double @Nullable [] duals,
      @Nullable List<String> labels) {}

  /**
   * A row that takes part in a proof of infeasibility.
   *
   * @param loosenBy how far its bound alone must move to end the conflict; null if no move does
   */
  public record Conflict(String name, int row, @Nullable String label, @Nullable Double loosenBy) {
    public Conflict(String name, int row, @Nullable String label) {
      this(name, row, label, null);
    }

    public Conflict(String name, int row) {
      this(name, row, null);
    }
  }

  /** A variable's lower or upper bound, or a simplex's total. */
  public enum Side {
    LOWER,
    UPPER,
    TOTAL
  }

  /**
   * A bound of the domain that takes part in a proof of infeasibility.
   *
   * @param variable its position in x; null for a total
   */
  public record ConflictBound(
      String name,
      @Nullable Integer variable,
      Side side,
      double bound,
      double multiplier,
      @Nullable Double loosenBy) {
    @Internal
    public ConflictBound loosenedBy(@Nullable Double distance) {
      return new ConflictBound(name, variable, side, bound, multiplier, distance);
    }
  }

  /** What the theorem promises of f(x) − f*, unless it is the online one, and of the violation. */
  public record Guarantee(@Nullable Double objectiveGap, double violation, boolean inExpectation) {}

  /** The online method's record. The regret bound is the paper's κ. */
  public record Online(long rounds, @Nullable Double meanLoss, @Nullable Double regretBound) {}
}
