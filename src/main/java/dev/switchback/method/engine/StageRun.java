package dev.switchback.method.engine;

import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.duality.Multipliers;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * A shortcut past the whole conic program. Its verdict is OPTIMAL once the verifier accepts an
 * offer, or NUMERICAL_ERROR when it gives way to the next stage of a {@link HandOver}.
 */
public abstract class StageRun implements EngineRun {
  protected final Task task;

  private @Nullable Measurement proved;
  private @Nullable Status verdict;
  private int steps;

  protected StageRun(Task task) {
    this.task = task;
  }

  /** Does one step's work, and says whether there is anything left to try. */
  protected abstract boolean advance();

  /** The point so far, inside the domain. */
  protected abstract double[] current();

  /** The objective at that point, or NaN if it is not known. */
  protected double objective() {
    return Double.NaN;
  }

  protected final int steps() {
    return steps;
  }

  protected final boolean isProved() {
    return proved != null;
  }

  /** Says whether the multipliers prove the point optimal, which ends the run. */
  protected final boolean offer(double[] x, Multipliers multipliers) {
    Measurement measured = task.verifier().measure(x);
    Assessment assessment = task.verifier().offer(measured, multipliers);
    proved = assessment.conclusive() && assessment.status() == Status.OPTIMAL ? measured : null;
    return proved != null;
  }

  @Override
  public final void step() {
    try {
      boolean goesOn = advance();
      steps++;
      verdict = proved != null ? Status.OPTIMAL : goesOn ? null : Status.NUMERICAL_ERROR;
    } catch (CancellationException e) {
      // The driver sees the same interruption, and ends the run.
      return;
    }
  }

  @Override
  public final double[] point() {
    return proved != null ? proved.x() : current();
  }

  @Override
  public final @Nullable Status verdict() {
    return verdict;
  }

  @Override
  public final Standing standing() {
    double[] x = point().clone();
    if (proved != null) {
      return new Standing(
          x,
          proved.objective(),
          proved.violation(),
          task.verifier().bound(proved),
          List.of(),
          steps,
          List.of());
    }
    double violation = task.program().constraints().isEmpty() ? 0 : Double.NaN;
    return new Standing(x, objective(), violation, null, List.of(), steps, List.of());
  }

  @Override
  public final String engine() {
    return Engine.INTERIOR;
  }
}
