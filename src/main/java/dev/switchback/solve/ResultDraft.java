package dev.switchback.solve;

import dev.switchback.Internal;
import dev.switchback.method.Status;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields of a {@link Result}, open to change. See {@link Result#edited}. */
@Internal
public final class ResultDraft {
  public @Nullable Status status;
  public Result.@Nullable Limit limit;
  public double[] x;
  public @Nullable List<String> variables;
  public @Nullable Double objective;
  public @Nullable Double maxViolation;
  public @Nullable Double lowerBound;
  public @Nullable Double gap;
  public Result.@Nullable Certificate certificate;
  public List<Result.ConstraintReport> constraints;
  public @Nullable List<Result.Conflict> conflict;
  public Result.@Nullable Guarantee guarantee;
  public Result.@Nullable Online online;
  public ResolvedMethod method;
  public ResolvedReference reference;
  public long iterations;
  public long productiveSteps;
  public double seconds;
  public List<String> warnings;
  public double @Nullable [] domainMultipliers;
  public @Nullable Double totalMultiplier;
  public @Nullable Double upperBound;
  public @Nullable Map<String, @Nullable Object> values;
  public @Nullable Map<String, Double> parameters;
  public @Nullable List<Result> runs;
  public @Nullable List<Result.FarkasMultipliers> farkas;
  public @Nullable List<Result.ConflictBound> conflictBounds;
  public double @Nullable [] ray;
  public @Nullable List<Result.Range> costRanges;
  public @Nullable Shapes shapes;
  public @Nullable List<Result.Priority> objectives;

  ResultDraft(Result from) {
    shapes = from.shapes();
    status = from.status();
    limit = from.limit();
    x = from.x();
    variables = from.variables();
    objective = from.objective();
    maxViolation = from.maxViolation();
    lowerBound = from.lowerBound();
    gap = from.gap();
    certificate = from.certificate();
    constraints = from.constraints();
    conflict = from.conflict();
    guarantee = from.guarantee();
    online = from.online();
    method = from.method();
    reference = from.reference();
    iterations = from.iterations();
    productiveSteps = from.productiveSteps();
    seconds = from.seconds();
    warnings = from.warnings();
    domainMultipliers = from.domainMultipliers();
    totalMultiplier = from.totalMultiplier();
    upperBound = from.upperBound();
    values = from.values();
    parameters = from.parameters();
    runs = from.runs();
    farkas = from.farkas();
    conflictBounds = from.conflictBounds();
    ray = from.ray();
    costRanges = from.costRanges();
    objectives = from.objectives();
  }

  Result result() {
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
        runs,
        farkas,
        conflictBounds,
        ray,
        costRanges,
        shapes,
        objectives);
  }
}
