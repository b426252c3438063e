package dev.switchback.solve;

import dev.switchback.Internal;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.linalg.sparse.PatternMemo;
import dev.switchback.method.Status;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.solve.run.Finish;
import dev.switchback.solve.run.Report;
import dev.switchback.solve.run.Resumption;
import dev.switchback.solve.run.Trace;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.data.MatrixMemo;
import org.jspecify.annotations.Nullable;

/** The one driver of every engine. */
public final class Solver {
  private static final double PROGRESS_SECONDS = 0.1;

  private final Plan plan;
  private final Monitor monitor;
  private final long began = System.nanoTime();
  private final Verifier verifier;
  private final PatternMemo patterns;
  private final Trace trace;
  private final Resumption resumption;
  private long iterations;

  private Solver(Plan plan, Monitor monitor, MatrixMemo memo) {
    this.plan = plan;
    this.monitor = monitor;
    plan.settled().engine().watch(plan.problem().program(), this::interrupted);
    verifier = new Verifier(plan.problem().program(), plan.settled().tolerance(), 0, memo);
    patterns = memo.patterns();
    trace = new Trace(plan.problem().limits(), verifier);
    resumption = new Resumption(verifier, monitor.resumeFrom());
  }

  /** Runs the plan on the calling thread until a claim, a limit or a cancellation. */
  public static Solution solve(Plan plan, Monitor monitor) {
    return solve(plan, monitor, new MatrixMemo());
  }

  /** The same for one of several solves that share matrices, and the memo. */
  @Internal
  public static Solution solve(Plan plan, Monitor monitor, MatrixMemo memo) {
    return Shards.occupying(() -> new Solver(plan, monitor, memo).solve());
  }

  private Solution solve() {
    Task task =
        new Task(verifier, plan.settled().start(), this::interrupted, monitor::reserve, patterns);
    try (EngineRun run = plan.settled().engine().open(resumption.resume(task))) {
      Result.Limit limit = drive(run);
      Report report = new Report(plan);
      Status asked = limit == null ? run.verdict() : Status.LIMIT_REACHED;
      Finish finish = new Finish(plan.problem(), verifier, this::interrupted);
      Verdict verdict =
          finish.warned(
              report.verdict(run, verifier, asked, standing -> finish.answer(run, standing.x())));
      Result result =
          report.result(run, resumption.improve(run, verdict), limit, iterations, seconds());
      return new Solution(result, trace.finish(result));
    }
  }

  /** Steps until the run ends, and returns the limit that ended it, if one did. */
  private Result.@Nullable Limit drive(EngineRun run) {
    double nextProgress = 0;
    while (run.verdict() == null) {
      double seconds = seconds();
      Result.Limit limit = limit(plan.problem().limits(), iterations, seconds, monitor.cancelled());
      if (limit != null) {
        return limit;
      }
      trace.offer(run, iterations, seconds);
      if (seconds >= nextProgress && iterations > 0) {
        resumption.report(monitor, run, trace.observe(run, iterations, seconds), trace.entries());
        nextProgress = seconds() + PROGRESS_SECONDS;
      }
      run.step();
      iterations++;
    }
    return null;
  }

  /** The limit that has been reached, or null. */
  static Result.@Nullable Limit limit(
      Limits limits, long iterations, double seconds, boolean cancelled) {
    if (cancelled) {
      return Result.Limit.CANCELLED;
    }
    if (iterations >= limits.iterations()) {
      return Result.Limit.ITERATIONS;
    }
    return seconds >= limits.seconds() ? Result.Limit.TIME : null;
  }

  private boolean interrupted() {
    return monitor.cancelled() || seconds() >= plan.problem().limits().seconds();
  }

  private double seconds() {
    return plan.seconds() + Planner.since(began);
  }
}
