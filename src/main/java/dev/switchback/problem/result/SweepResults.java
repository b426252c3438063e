package dev.switchback.problem.result;

import dev.switchback.method.Status;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/** The runs of a sweep so far, and the job's progress and result that they make. */
public final class SweepResults {
  private final int planned;
  private final List<Result> runs = new ArrayList<>();
  private final long began = System.nanoTime();
  private final double earlierSeconds;

  /** Starts after the runs that earlier attempts ended. */
  public SweepResults(int planned, List<Result> ended) {
    this.planned = planned;
    runs.addAll(ended);
    earlierSeconds = ended.stream().mapToDouble(Result::seconds).sum();
  }

  public int count() {
    return runs.size();
  }

  /** Whether a run is left, and neither the time limit nor a cancellation has cut one short. */
  public boolean goesOn() {
    Result.Limit limit = runs.isEmpty() ? null : last().limit();
    return count() < planned && (limit == null || limit == Result.Limit.ITERATIONS);
  }

  public void add(Result run) {
    runs.add(run);
  }

  public double seconds() {
    return earlierSeconds + (System.nanoTime() - began) / 1e9;
  }

  /** Turns the moments of the run that starts now into moments of the whole sweep. */
  public UnaryOperator<Progress> overall() {
    int ended = count();
    long iterations = total(Result::iterations);
    double seconds = seconds();
    return moment ->
        new Progress(
            iterations + moment.iteration(),
            seconds + moment.seconds(),
            (ended + moment.fraction()) / planned,
            moment.objective(),
            moment.lowerBound(),
            moment.gap(),
            moment.violation(),
            moment.x(),
            moment.upperBound());
  }

  /** The first run that is not optimal, or else the last, with all the runs and their totals. */
  public Result summary() {
    Result shown =
        runs.stream().filter(run -> run.status() != Status.OPTIMAL).findFirst().orElse(last());
    Set<String> warnings = new LinkedHashSet<>();
    runs.forEach(run -> warnings.addAll(run.warnings()));
    if (count() < planned) {
      warnings.add(
          (last().limit() == Result.Limit.CANCELLED
                  ? "The sweep was cancelled after %s of its %s runs."
                  : "The sweep stopped after %s of its %s runs. The time limit covers all of them together.")
              .formatted(count(), planned));
    }
    return shown.withRuns(
        List.copyOf(runs),
        last().limit() == Result.Limit.CANCELLED ? Result.Limit.CANCELLED : shown.limit(),
        total(Result::iterations),
        total(Result::productiveSteps),
        seconds(),
        List.copyOf(warnings));
  }

  private long total(ToLongFunction<Result> count) {
    return runs.stream().mapToLong(count).sum();
  }

  private Result last() {
    return runs.get(runs.size() - 1);
  }
}
