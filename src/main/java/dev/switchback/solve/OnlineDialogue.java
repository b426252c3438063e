package dev.switchback.solve;

import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.method.engine.Task;
import dev.switchback.solve.run.Report;
import dev.switchback.solve.switching.SwitchingEngine;
import dev.switchback.solve.switching.SwitchingRun;
import dev.switchback.verify.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Algorithm 5 on the client's losses. The point on offer is the decision for the next round. */
final class OnlineDialogue extends Dialogue {
  /** A client waits for the constraint steps before a decision, so they get at most this long. */
  private static final double SEARCH_SECONDS = 10;

  private final SwitchingRun loop;
  private @Nullable Status end;
  private boolean timedOut;
  private long searchBegan;

  OnlineDialogue(Problem problem) {
    super(problem, 0, 0);
    loop =
        ((SwitchingEngine) plan.settled().engine())
            .openForClient(new Task(verifier, plan.settled().start(), this::late), 0);
  }

  private boolean late() {
    return Planner.since(searchBegan)
        >= Math.min(SEARCH_SECONDS, plan.problem().limits().seconds());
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
    searchBegan = System.nanoTime();
    // A search shorter than this may be played again, so it must not depend on the clock.
    long timedFrom = steps + STEPS_PER_SAVE;
    while (end == null) {
      if (loop.verdict() != null || outOfSteps()) {
        end = ending(loop);
      } else if (loop.nextIsProductive()) {
        return;
      } else if (steps >= timedFrom && late()) {
        end = Status.LIMIT_REACHED;
        timedOut = true;
      } else {
        loop.step();
        steps++;
      }
    }
  }

  @Override
  public Result result(double seconds) {
    // No one loss is the objective.
    client.show(null);
    Report report = new Report(plan);
    Verdict verdict =
        report.verdict(
            loop,
            verifier,
            end != null ? end : loop.verdictSoFar(),
            standing -> verifier.measure(standing.x()));
    if (timedOut) {
      verdict =
          verdict.after(
              List.of(
                  "No decision within the constraints was found in time. Raise epsilon, or give a start that meets them."));
    }
    return report.result(
        loop, verdict, timedOut ? Result.Limit.TIME : Result.Limit.ITERATIONS, steps, seconds);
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
