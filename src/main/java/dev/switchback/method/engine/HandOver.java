package dev.switchback.method.engine;

import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs one stage after another on the same task, until one reaches a claim. They share the
 * verifier, so the best point and bound are kept, and each stage starts from that point.
 */
public final class HandOver implements EngineRun {
  private final Task task;
  private final Deque<Stage> waiting;
  private EngineRun run;
  private long stepsLeft;

  /**
   * One way to go on.
   *
   * @param open gives null if the stage does not suit the program
   * @param steps after so many, a later stage takes over. A count keeps the answer repeatable
   */
  public record Stage(Function<Task, @Nullable EngineRun> open, long steps) {
    public Stage(Function<Task, @Nullable EngineRun> open) {
      this(open, Long.MAX_VALUE);
    }
  }

  /** At least one of the stages must suit the program. */
  public HandOver(Task task, List<Stage> stages) {
    this.task = task;
    waiting = new ArrayDeque<>(stages);
    run = Objects.requireNonNull(next(task));
  }

  private @Nullable EngineRun next(Task from) {
    while (!waiting.isEmpty()) {
      Stage stage = waiting.remove();
      EngineRun opened = stage.open().apply(from);
      if (opened != null) {
        stepsLeft = stage.steps();
        return opened;
      }
    }
    return null;
  }

  @Override
  public void step() {
    run.step();
    if (run.verdict() == null ? --stepsLeft == 0 : run.verdict() == Status.NUMERICAL_ERROR) {
      EngineRun opened = next(task.from(standing().x()));
      if (opened != null) {
        run.close();
        run = opened;
      }
    }
  }

  @Override
  public @Nullable Status verdict() {
    return run.verdict();
  }

  /** A claim is about the run's own point. Short of one, an earlier stage's point may be better. */
  @Override
  public Standing standing() {
    Standing own = run.standing();
    Measurement best = task.verifier().best();
    if (best == null || (verdict() != null && verdict() != Status.NUMERICAL_ERROR)) {
      return own;
    }
    return new Standing(
        best.x().clone(),
        best.objective(),
        best.violation(),
        task.verifier().bound(best),
        own.conflict(),
        own.productiveSteps(),
        own.warnings());
  }

  @Override
  public double[] point() {
    return run.point();
  }

  @Override
  public String engine() {
    return run.engine();
  }

  @Override
  public List<String> route() {
    return run.route();
  }

  @Override
  public double fraction() {
    return run.fraction();
  }

  @Override
  public Verdict conclude(Verifier verifier, Measurement answer, @Nullable Status asked) {
    return run.conclude(verifier, answer, asked);
  }

  @Override
  public void close() {
    run.close();
  }
}
