package dev.switchback.solve;

import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.solve.run.Report;
import dev.switchback.solve.study.ConvexityCheck;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;

/**
 * Minimises the client's own function. Its true values may lie δ above the reported ones, so the
 * method runs on those with δ = 0, and the result adds δ once.
 */
final class MinimumDialogue extends Dialogue {

  private final double delta;
  private final EngineRun method;
  private final ConvexityCheck history;

  /** The theorem's answer is a mean, so one more round asks the client for its value there. */
  private boolean answerEvaluated;

  MinimumDialogue(Problem problem, int constraints) {
    super(problem.withoutDelta(), constraints, problem.accuracy().delta());
    delta = problem.accuracy().delta();
    method =
        plan.settled()
            .engine()
            .openForClient(new Task(verifier, plan.settled().start(), () -> false), delta);
    history = new ConvexityCheck(delta);
  }

  @Override
  public double[] point() {
    return stepping() ? method.point().clone() : method.standing().x();
  }

  private boolean stepping() {
    return method.verdict() == null && !outOfSteps();
  }

  @Override
  public boolean finished() {
    return !stepping() && (method.verdict() != Status.GUARANTEED || answerEvaluated);
  }

  @Override
  public void play(Evaluation evaluation) {
    if (stepping()) {
      step(method, evaluation);
    } else {
      answerEvaluated = true;
    }
    history.add(evaluation, method.standing().x());
  }

  @Override
  public Result result(double seconds) {
    Report report = new Report(plan, delta, constraints() > 0 ? delta : 0);
    Verdict verdict =
        report.verdict(method, verifier, finished() ? ending(method) : null, this::measure);
    return report.result(method, doubted(verdict), Result.Limit.ITERATIONS, steps, seconds);
  }

  /** The problem's own functions are computed afresh, and the client's are as it reported them. */
  private Measurement measure(Standing standing) {
    Evaluation reported = history.at(standing.x());
    client.show(reported);
    Measurement fresh = verifier.measure(standing.x());
    double allowed = verifier.tolerance().violation();
    if (reported == null) {
      return fresh.reported(standing.objective(), standing.violation(), allowed);
    }
    // At the mean the true violation is within threshold + δ, and the report adds that δ.
    boolean inexact = finished() && method.verdict() == Status.GUARANTEED && constraints() > 0;
    return inexact && fresh.violation() <= standing.violation() + delta
        ? fresh.reported(
            fresh.objective(), Math.min(fresh.violation(), standing.violation()), allowed)
        : fresh;
  }

  /** Cuts that contradict convexity by more than the accuracy sought prove nothing. */
  private Verdict doubted(Verdict verdict) {
    Verdict warned = verdict.after(history.warnings());
    double objective = verdict.point().objective();
    return history.worst()
            <= verdict.tolerance().gapAllowed(Double.isNaN(objective) ? 0 : objective)
        ? warned
        : warned.withdrawn(
            "No bound is given, as it would rest on rounds that contradict each other.");
  }

  @Override
  boolean transferable() {
    return method.transferable() && stepping();
  }

  @Override
  void transfer(Tape tape) {
    method.transfer(tape);
    history.transfer(tape);
  }

  @Override
  public void close() {
    method.close();
  }
}
