package dev.switchback.solve;

import dev.switchback.method.Method;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.switching.Scheme;
import dev.switchback.method.switching.SwitchingMethod;
import org.jspecify.annotations.Nullable;

/** The one driver of every method. */
public final class Solver {
  private static final double PROGRESS_SECONDS = 0.1;

  private final Plan plan;
  private final Monitor monitor;
  private final Trace trace;
  private final long began = System.nanoTime();
  private long iterations;

  private Solver(Plan plan, Monitor monitor) {
    this.plan = plan;
    this.monitor = monitor;
    trace = new Trace(plan);
  }

  /** Runs the plan on the calling thread until a claim, a limit or a cancellation. */
  public static Solution solve(Plan plan, Monitor monitor) {
    return new Solver(plan, monitor).solve();
  }

  private Solution solve() {
    Program program = plan.problem().program();
    Scheme scheme = plan.scheme();
    SecondOpinion opinion =
        scheme == null ? null : new SecondOpinion(program, scheme, this::interrupted);
    try (Method method = plan.open(this::interrupted)) {
      Outcome outcome = run(method, opinion).withFinitePoint(plan.start());
      Figures figures = Figures.at(program, outcome.standing().x());
      if (opinion != null && method instanceof SwitchingMethod loop) {
        outcome = opinion.review(outcome, figures, loop.boundWithinTheta());
      }
      Result result = new Report(plan).result(method, outcome, figures, iterations, seconds());
      return new Solution(result, trace.finish(result));
    }
  }

  private Outcome run(Method method, @Nullable SecondOpinion opinion) {
    double nextProgress = 0;
    while (method.verdict() == null) {
      double seconds = seconds();
      Result.Limit limit =
          Stopping.limit(plan.problem().limits(), iterations, seconds, monitor.cancelled());
      if (limit != null) {
        return new Outcome(Status.LIMIT_REACHED, limit, method.standing());
      }
      trace.offer(method, iterations, seconds);
      if (seconds >= nextProgress && iterations > 0) {
        monitor.progress(trace.observe(method, iterations, seconds), trace.entries(), () -> null);
        nextProgress = seconds() + PROGRESS_SECONDS;
      }
      if (iterations == SecondOpinion.PATIENCE
          && opinion != null
          && method.standing().productiveSteps() == 0) {
        Outcome checked = opinion.infeasibleOr(new Outcome(null, null, method.standing()));
        if (checked.status() != null) {
          return checked;
        }
      }
      method.step();
      iterations++;
    }
    return new Outcome(method.verdict(), null, method.standing());
  }

  private boolean interrupted() {
    return monitor.cancelled() || seconds() >= plan.problem().limits().seconds();
  }

  private double seconds() {
    return plan.seconds() + Planner.since(began);
  }
}
