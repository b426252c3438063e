package dev.switchback.solve;

import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.method.switching.SwitchingMethod;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Algorithm 5 on the client's losses. The point on offer is the decision for the next round. */
final class OnlineDialogue extends Dialogue {
  /** A client waits for the constraint steps before a decision, so they get at most this long. */
  private static final double SEARCH_SECONDS = 10;

  private final SwitchingMethod loop;
  private @Nullable Outcome end;

  OnlineDialogue(Problem problem) {
    super(problem, 0);
    loop = plan.openSwitching(true, 0);
  }

  @Override
  public double[] point() {
    return loop.point().clone();
  }

  @Override
  public boolean finished() {
    return end != null;
  }

  @Override
  public void play(Evaluation evaluation) {
    if (!finished()) {
      step(loop, evaluation);
      decide();
    }
  }

  @Override
  void findFirstPoint() {
    decide();
  }

  /** Takes constraint steps until the point is within the threshold, or ends the dialogue. */
  private void decide() {
    long began = System.nanoTime();
    double allowed = Math.min(SEARCH_SECONDS, plan.problem().limits().seconds());
    BooleanSupplier late = () -> Planner.since(began) >= allowed;
    // A search shorter than this may be played again, so it must not depend on the clock.
    long timedFrom = steps + STEPS_PER_SAVE;
    while (end == null) {
      if (loop.verdict() != null || outOfSteps()) {
        end = outcome(loop);
        end = loop.boundWithinTheta() == Double.POSITIVE_INFINITY ? infeasibleOr(end, late) : end;
      } else if (loop.nextIsProductive()) {
        return;
      } else if (steps >= timedFrom && late.getAsBoolean()) {
        end =
            new Outcome(Status.LIMIT_REACHED, Result.Limit.TIME, loop.standing())
                .revised(
                    Status.LIMIT_REACHED,
                    "No decision within the constraints was found in time. Raise epsilon, or give"
                        + " a start that meets them.");
      } else {
        loop.step();
        if (++steps == SecondOpinion.PATIENCE && loop.productiveSteps() == 0) {
          Outcome checked = infeasibleOr(outcome(loop), late);
          end = checked.status() == Status.INFEASIBLE ? checked : null;
        }
      }
    }
  }

  private Outcome infeasibleOr(Outcome outcome, BooleanSupplier late) {
    return new SecondOpinion(plan.problem().program(), Objects.requireNonNull(plan.scheme()), late)
        .infeasibleOr(outcome);
  }

  @Override
  public Result result(double seconds) {
    Outcome outcome = end != null ? end : new Outcome(claimSoFar(), null, loop.standing());
    outcome = outcome.withFinitePoint(plan.start());
    // No one loss is the objective.
    client.show(null);
    Figures figures = Figures.at(plan.problem().program(), outcome.standing().x());
    return new Report(plan).result(loop, outcome, figures, steps, seconds);
  }

  /** κ holds after every round, so neither of these claims ends the dialogue. */
  private @Nullable Status claimSoFar() {
    if (loop.refuted()) {
      return Status.ASSUMPTION_FAILED;
    }
    Long horizon = plan.method().horizon();
    return horizon != null && loop.productiveSteps() >= horizon ? Status.GUARANTEED : null;
  }

  @Override
  boolean transferable() {
    return true;
  }

  @Override
  void transfer(Tape tape) {
    loop.transfer(tape);
  }
}
