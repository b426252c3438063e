package dev.switchback.solve;

import dev.switchback.method.Method;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.method.switching.Scheme;
import dev.switchback.method.switching.SwitchingMethod;
import java.util.Objects;

/**
 * Minimises the client's own function. Its true values may lie δ above the reported ones, so the
 * method runs on those with δ = 0, and the result adds δ once.
 */
final class MinimumDialogue extends Dialogue {
  private final Problem own;
  private final double delta;
  private final Method method;
  private final History history;

  /** The theorem's answer is a mean, so one more round asks the client for its value there. */
  private boolean answerEvaluated;

  MinimumDialogue(Problem problem, int constraints) {
    super(problem.withoutDelta(), constraints);
    own = problem;
    delta = problem.accuracy().delta();
    method = plan.scheme() == null ? plan.open(() -> false) : plan.openSwitching(true, delta);
    history = new History(delta);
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
    Outcome outcome =
        finished()
            ? outcome(method).withFinitePoint(plan.start())
            : new Outcome(null, null, method.standing());
    Figures figures = figures(outcome);
    Report report = new Report(plan, delta, constraints() > 0 ? delta : 0);
    return report.result(
        method, doubted(reviewed(outcome, figures), figures), figures, steps, seconds);
  }

  /** The problem's own functions are computed afresh, and the client's are as it reported them. */
  private Figures figures(Outcome outcome) {
    Standing standing = outcome.standing();
    Evaluation reported = history.at(standing.x());
    client.show(reported);
    Figures fresh = Figures.at(plan.problem().program(), standing.x());
    if (reported == null) {
      return new Figures(standing.objective(), fresh.values(), standing.violation());
    }
    // At the mean the true violation is within threshold + δ, and the report adds that δ.
    boolean inexact = outcome.status() == Status.GUARANTEED && constraints() > 0;
    return inexact && fresh.violation() <= standing.violation() + delta
        ? new Figures(
            fresh.objective(), fresh.values(), Math.min(fresh.violation(), standing.violation()))
        : fresh;
  }

  /** Only the problem's own constraints can be searched for a conflict. */
  private Outcome reviewed(Outcome outcome, Figures figures) {
    if (!(finished() && method instanceof SwitchingMethod loop)) {
      return outcome;
    }
    Scheme scheme = Objects.requireNonNull(plan.scheme());
    if (loop.boundWithinTheta() == Double.POSITIVE_INFINITY) {
      return new SecondOpinion(own.program(), scheme, () -> false).infeasibleOr(outcome);
    }
    return SecondOpinion.doubtful(outcome, figures, scheme, loop.boundWithinTheta())
        ? SecondOpinion.doubted(outcome)
        : outcome;
  }

  /** Cuts that break the client's promise by more than the accuracy sought prove nothing. */
  private Outcome doubted(Outcome outcome, Figures figures) {
    Outcome warned = outcome;
    for (String warning : history.warnings()) {
      warned = warned.revised(warned.status(), warning);
    }
    double objective = Double.isNaN(figures.objective()) ? 0 : figures.objective();
    if (history.worst() <= plan.tolerance().gapAllowed(objective)) {
      return warned;
    }
    boolean claims = outcome.status() != null && outcome.status() != Status.LIMIT_REACHED;
    return warned
        .withoutBound()
        .revised(
            claims ? Status.ASSUMPTION_FAILED : outcome.status(),
            "No bound is given, as it would rest on rounds that contradict each other.");
  }

  @Override
  boolean transferable() {
    return method instanceof SwitchingMethod && stepping();
  }

  @Override
  void transfer(Tape tape) {
    ((SwitchingMethod) method).transfer(tape);
    history.transfer(tape);
  }

  @Override
  public void close() {
    method.close();
  }
}
