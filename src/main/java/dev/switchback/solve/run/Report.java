package dev.switchback.solve.run;

import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Constraint;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Sensitivity;
import dev.switchback.solve.Plan;
import dev.switchback.solve.ResolvedMethod;
import dev.switchback.solve.Result;
import dev.switchback.solve.switching.SwitchingRun;
import dev.switchback.verify.FarkasCertificate;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the verifier's verdict into a result.
 *
 * @param valueError how far the true objective may lie above the figure, which widens the gap
 * @param violationError the same for the violation
 */
public record Report(Plan plan, double valueError, double violationError) {
  public Report(Plan plan) {
    this(plan, 0, 0);
  }

  /** The value, or null in place of NaN or an infinity. */
  public static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  /**
   * Has the verifier check the run's ending at its answer.
   *
   * @param measure evaluates the program at a point
   */
  public Verdict verdict(
      EngineRun run,
      Verifier verifier,
      @Nullable Status asked,
      Function<Standing, Measurement> measure) {
    Standing standing = run.standing();
    if (Vectors.isFinite(standing.x())) {
      return run.conclude(verifier, measure.apply(standing), asked).after(standing.warnings());
    }
    return run.conclude(verifier, verifier.measure(plan.settled().start()), Status.NUMERICAL_ERROR)
        .after(List.of("The point overflowed, so x is the start. Rescale the data."));
  }

  public Result result(
      EngineRun run,
      Verdict verdict,
      Result.@Nullable Limit limit,
      long iterations,
      double seconds) {
    Measurement point = verdict.point();
    Bound bound = verdict.bound();
    SwitchingRun theorem = run instanceof SwitchingRun switching ? switching : null;
    ResolvedMethod method = plan.method();
    double epsilon =
        plan.settled().tolerance().scaledGap()
            ? Math.max(0, verdict.tolerance().absoluteGap() - method.delta())
            : method.epsilon();
    double[] normal = bound == null ? null : allFinite(bound.domainMultipliers());
    Double total =
        normal != null && plan.problem().program().domain() instanceof Simplex
            ? Arrays.stream(normal).max().orElseThrow()
            : null;
    Sensitivity sensitivity = verdict.status() == Status.OPTIMAL ? run.sensitivity() : null;
    Result result =
        new Result(
            verdict.status(),
            verdict.status() == Status.LIMIT_REACHED ? limit : null,
            point.x(),
            plan.problem().variables(),
            finite(point.objective()),
            finite(point.violation() + violationError),
            finite(verdict.lowerBound()),
            finite(Math.max(0, point.objective() - verdict.lowerBound()) + valueError),
            certificate(verdict),
            constraints(verdict, sensitivity),
            verdict.status() == Status.INFEASIBLE ? List.of() : null,
            theorem == null ? null : theorem.guarantee(verdict, valueError),
            theorem == null ? null : theorem.online(verdict.status()),
            method.applied(
                run.engine(), run.route(), epsilon, valueError, verdict.tolerance().violation()),
            plan.reference(),
            iterations,
            run.standing().productiveSteps(),
            seconds,
            verdict.after(plan.settled().warnings()).warnings(),
            normal == null
                ? null
                : Arrays.stream(normal).map(m -> total == null ? m : m - total).toArray(),
            total);
    FarkasCertificate farkas = verdict.farkas();
    return result.edited(
        farkas == null
            ? draft -> {
              draft.ray = verdict.ray();
              draft.costRanges = sensitivity == null ? null : ranges(sensitivity.costs());
            }
            : new Infeasibility(plan.problem(), farkas)::writeTo);
  }

  private static Result.@Nullable Certificate certificate(Verdict verdict) {
    Bound bound = verdict.bound();
    if (bound == null && verdict.status() != Status.INFEASIBLE) {
      return null;
    }
    Bound.Region region = bound == null ? null : bound.region();
    return region == null
        ? new Result.Certificate(Result.Scope.GLOBAL, null, null, verdict.checked())
        : new Result.Certificate(
            Result.Scope.WITHIN_RADIUS,
            region.center(),
            Math.min(Double.MAX_VALUE, region.radius()),
            verdict.checked());
  }

  private List<Result.ConstraintReport> constraints(
      Verdict verdict, @Nullable Sensitivity sensitivity) {
    return IntStream.range(0, plan.problem().program().constraints().size())
        .mapToObj(
            k ->
                constraint(verdict, k)
                    .withRanges(sensitivity == null ? null : ranges(sensitivity.rows().get(k))))
        .toList();
  }

  private static @Nullable List<Result.Range> ranges(List<Sensitivity.Interval> intervals) {
    return intervals.isEmpty()
        ? null
        : intervals.stream()
            .map(range -> new Result.Range(finite(range.from() + 0.0), finite(range.to() + 0.0)))
            .toList();
  }

  private Result.ConstraintReport constraint(Verdict verdict, int k) {
    Constraint constraint = plan.problem().program().constraints().get(k);
    Bound bound = verdict.bound();
    double[] values = verdict.point().values()[k];
    double[] slacks = new double[values.length];
    Arrays.setAll(slacks, i -> -constraint.excess(i, values[i]));
    double[] limits = new double[values.length];
    Arrays.setAll(limits, i -> constraint.nearerBound(i, values[i]));
    return new Result.ConstraintReport(
        constraint.name(),
        allFinite(values),
        bound == null ? null : allFinite(bound.multipliers()[k]),
        null,
        new RowFigures(limits),
        new RowFigures(slacks),
        verdict.binding()[k],
        bound == null ? null : duals(bound.coneDuals(), k),
        null);
  }

  /** A constraint's dual vectors, or null if it has no cones. */
  static double @Nullable [] duals(double @Nullable [][] coneDuals, int k) {
    return coneDuals == null || coneDuals[k].length == 0 ? null : allFinite(coneDuals[k]);
  }

  static double @Nullable [] allFinite(double @Nullable [] values) {
    return values != null && Vectors.isFinite(values) ? values : null;
  }
}
